package org.labelrank.it;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Neo4j Browser in a headless Chromium that can reach no host but loopback. */
final class Browser implements AutoCloseable {
  static final String MISSING = "needs chromium and chromedriver on the PATH";
  private static final String NEWEST_FRAME =
      "[...document.querySelectorAll('[data-testid=frame]')].find(frame => !frame.dataset.pinned)";

  private final ChromeDriver chrome;

  static boolean isInstalled() {
    return chromium().isPresent() && onPath("chromedriver").isPresent();
  }

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium().orElseThrow())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1440,900",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    // Chromium refuses to start its sandbox as root.
    if (System.getProperty("user.name").equals("root")) options.addArguments("--no-sandbox");
    chrome =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver").orElseThrow())
                .build(),
            options);
    chrome.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
  }

  /** Returns once the text that follows a connection shows. */
  void connect(String url, String greeting) {
    chrome.get(url);
    await(
        () -> {
          chrome.executeScript("document.querySelector('[data-testid=connect]')?.click()");
          return text().contains(greeting);
        });
  }

  /** Pins the newest frame, which then stays above all others. */
  void pin() {
    chrome.executeScript(
        "const frame = "
            + NEWEST_FRAME
            + "; frame.querySelector('[title*=Pin]').click(); frame.dataset.pinned = true");
  }

  /**
   * Runs the statement, and returns the colours of the nodes by their fill once they have come to
   * rest.
   */
  Map<String, Long> draw(String statement) {
    chrome.executeScript(
        "document.querySelectorAll('svg.neod3viz').forEach(old => old.dataset.old = true)");
    enter(statement);
    await(() -> !nodes("getAttribute('transform')").isEmpty());
    awaitRest();
    return nodes("querySelector('circle.b-outline').getAttribute('fill')").stream()
        .collect(Collectors.groupingBy(fill -> fill, Collectors.counting()));
  }

  void enter(String statement) {
    chrome.findElement(By.cssSelector("#monaco-main-editor")).click();
    // Pasted, since typing takes seconds and the editor would add brackets of its own.
    chrome.executeCdpCommand("Input.insertText", Map.of("text", statement));
    chrome.switchTo().activeElement().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
  }

  /** Saves the newest drawing in full screen. */
  void screenshot(Path file) throws IOException {
    press("[title=Fullscreen]");
    awaitRest();
    press("[aria-label=zoom-to-fit]");
    awaitRest();
    Files.createDirectories(file.getParent());
    Files.write(file, chrome.getScreenshotAs(OutputType.BYTES));
    press("[title='Close fullscreen']");
  }

  /** The text that each circle shows, with a space between its lines. */
  List<String> captions() {
    return nodes("textContent").stream().map(text -> text.strip().replaceAll("\\s+", " ")).toList();
  }

  boolean shows(String part) {
    return text().contains(part);
  }

  /** Runs a statement that draws nothing, and returns once its frame has this text. */
  void run(String statement, String expected) {
    chrome.executeScript(
        "document.querySelectorAll('[data-testid=frame]').forEach(old => old.dataset.old = true)");
    enter(statement);
    await(
        () ->
            String.valueOf(
                    chrome.executeScript(
                        "return document.querySelector('[data-testid=frame]:not([data-old])')?.innerText"))
                .contains(expected));
  }

  private void press(String selector) {
    chrome.executeScript(NEWEST_FRAME + ".querySelector(arguments[0]).click()", selector);
  }

  private void awaitRest() {
    await(
        () -> {
          List<String> before = nodes("getAttribute('transform')");
          LockSupport.parkNanos(500_000_000);
          return before.equals(nodes("getAttribute('transform')"));
        });
  }

  private List<String> nodes(String member) {
    return ((List<?>)
            chrome.executeScript(
                "return [..."
                    + NEWEST_FRAME
                    + ".querySelectorAll('svg:not([data-old]) g.node')].map(node => node."
                    + member
                    + ")"))
        .stream().map(String::valueOf).toList();
  }

  private String text() {
    return chrome.findElement(By.tagName("body")).getText();
  }

  private void await(BooleanSupplier condition) {
    for (long began = System.nanoTime();
        !condition.getAsBoolean();
        LockSupport.parkNanos(200_000_000)) {
      if (System.nanoTime() - began > 90_000_000_000L)
        throw new AssertionError("Browser still shows:\n" + text());
    }
  }

  private static Optional<File> chromium() {
    return Stream.of("chromium", "chromium-browser", "google-chrome")
        .flatMap(name -> onPath(name).stream())
        .findFirst();
  }

  private static Optional<File> onPath(String name) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst();
  }

  @Override
  public void close() {
    chrome.quit();
  }
}
