package org.labelrank.config;

import java.util.List;

/** The labels and keys of the plugin's own nodes. */
public final class OwnNames {
  /** Nodes with such a label are outside every scope. */
  public static final String LABEL_PREFIX = "_LabelRank";

  public static final String MODEL = LABEL_PREFIX + "Model";
  public static final String SNAPSHOT = LABEL_PREFIX + "Snapshot";
  public static final List<String> LABELS = List.of(MODEL, SNAPSHOT);

  public static final String NAME = "labelRankName";
  public static final String FORMAT = "labelRankFormat";
  public static final String DATA = "labelRankData";

  /** WriteProgress an imported model whose graph has not arrived yet. */
  public static final String WAITING = "labelRankWaiting";

  private OwnNames() {}

  public static boolean isOwnKey(String key) {
    return key.startsWith("labelRank");
  }
}
