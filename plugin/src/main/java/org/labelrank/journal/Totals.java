package org.labelrank.journal;

import java.util.List;
import org.labelrank.api.Alert;
import org.labelrank.api.Summary;
import org.labelrank.engine.Checkpoint;
import org.labelrank.values.Moment;

/**
 * The counters of a model as of one record.
 *
 * @param lastAlert the sequence of the latest alert
 * @param alertFloor the alerts after this sequence are kept
 * @param forgottenBelow see {@link Ends}
 * @param written the moves before this position have reached their nodes
 */
public record Totals(
    long nextId,
    Checkpoint.Drift drift,
    long lastAlert,
    long alertFloor,
    long forgottenBelow,
    List<Level> levels,
    WriteProgress progress,
    long written) {
  /** One level's summary, and the versions after which its events and its history are whole. */
  public record Level(Summary summary, long eventFloor, long historyFloor) {}

  /** {@code earlierAlert} is the latest alert before this state's. */
  public static Totals of(
      Checkpoint state, long earlierAlert, WriteProgress progress, long written) {
    return new Totals(
        state.nextId(),
        state.drift(),
        lastAlert(state, earlierAlert),
        state.alerts().floor(),
        state.ends().forgottenBelow(),
        state.levels().stream()
            .map(
                level ->
                    new Level(level.summary(), level.events().floor(), level.history().floor()))
            .toList(),
        progress,
        written);
  }

  static long lastAlert(Checkpoint state, long earlierAlert) {
    List<Alert> alerts = state.alerts().entries();
    return alerts.isEmpty()
        ? Math.max(earlierAlert, state.alerts().floor())
        : alerts.get(alerts.size() - 1).sequence();
  }

  Totals writtenBefore(long position) {
    return new Totals(
        nextId, drift, lastAlert, alertFloor, forgottenBelow, levels, progress, position);
  }

  public Moment moment() {
    return new Moment(version(), levels.get(0).summary.time());
  }

  public long version() {
    return levels.get(0).summary.version();
  }

  ByteWriter write(ByteWriter out) {
    return out.number(nextId)
        .real(drift.weight())
        .real(drift.changed())
        .number(lastAlert)
        .number(alertFloor)
        .number(forgottenBelow - Long.MIN_VALUE)
        .list(
            levels,
            level -> {
              Fields.write(out, level.summary);
              out.number(level.eventFloor).number(level.historyFloor);
            })
        .flag(progress.detecting())
        .flag(progress.overwriting())
        .number(written);
  }

  static Totals read(ByteReader in) {
    return new Totals(
        in.number(),
        new Checkpoint.Drift(in.real(), in.real()),
        in.number(),
        in.number(),
        in.number() + Long.MIN_VALUE,
        in.list(() -> new Level(Fields.readSummary(in), in.number(), in.number())),
        new WriteProgress(in.flag(), in.flag()),
        in.number());
  }
}
