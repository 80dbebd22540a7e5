package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaitingIT extends SharedServer {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tx/commit | alerts | {\"statements\": [{\"statement\": \"%s\"}]}",
        "query/v2 | changes | {\"statement\": \"%s\"}"
      })
  void callersThatWaitOverHttpLeaveItThreads(String endpoint, String procedure, String body) {
    cypher.call("detect", "alerts: {pair: {size: 2}}");
    int callers = 12 + Runtime.getRuntime().availableProcessors();
    List<CompletableFuture<String>> calls =
        IntStream.range(0, callers)
            .mapToObj(
                i ->
                    post(
                        endpoint,
                        body.formatted(
                            "CALL labelrank." + procedure + "({wait: 'PT5M'}) YIELD sequence")))
            .toList();
    assertThat((String) CompletableFuture.anyOf(calls.toArray(CompletableFuture<?>[]::new)).join())
        .contains("Wait over Bolt");
    assertThat(post(endpoint, body.formatted("CREATE ()-[:E]->() RETURN 'written'")).join())
        .contains("written");
    assertThat(calls.stream().map(CompletableFuture::join))
        .anyMatch(answer -> !answer.contains("Bolt"));
  }

  private CompletableFuture<String> post(String endpoint, String body) {
    URI uri = URI.create(SERVER.browserUrl()).resolve("/db/neo4j/" + endpoint);
    return http.sendAsync(
            HttpRequest.newBuilder(uri)
                .header("Content-Type", "application/json")
                .timeout(Duration.ofSeconds(60))
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .thenApply(HttpResponse::body);
  }
}
