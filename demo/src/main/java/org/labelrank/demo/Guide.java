package org.labelrank.demo;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.LocalServer;

/** Serves the Browser guide on loopback, since {@code :play} loads guides only over HTTP. */
public final class Guide implements AutoCloseable {
  private final HttpServer http;

  public Guide() throws IOException {
    byte[] page = Files.readAllBytes(Build.ROOT.resolve("cypher-examples/guide.html"));
    http =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    http.createContext(
        "/labelrank.html",
        exchange -> {
          try (exchange) {
            exchange.getResponseHeaders().add("Access-Control-Allow-Origin", "*");
            exchange.getResponseHeaders().add("Access-Control-Allow-Headers", "*");
            exchange.getResponseHeaders().add("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
          }
        });
    http.start();
  }

  public String url() {
    return "http://127.0.0.1:" + http.getAddress().getPort() + "/labelrank.html";
  }

  /** Has the server's Browser open with this guide. */
  public LocalServer openIn(LocalServer server) {
    return server
        .set(
            "browser.remote_content_hostname_whitelist",
            "127.0.0.1,http://127.0.0.1:" + http.getAddress().getPort())
        .set("browser.post_connect_cmd", "play " + url());
  }

  @Override
  public void close() {
    http.stop(0);
  }
}
