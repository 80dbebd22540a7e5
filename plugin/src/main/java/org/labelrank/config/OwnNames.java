package org.labelrank.config;

import java.util.List;

/** The labels and keys of the plugin's own nodes. */
public final class OwnNames {
  /** Nodes with such a label are outside every scope. */
  public static final String LABEL_PREFIX = "_LabelRank";

  public static final String MODEL = LABEL_PREFIX + "Model";
  public static final String SNAPSHOT = LABEL_PREFIX + "Snapshot";
  public static final String COMMUNITY = LABEL_PREFIX + "Community";
  public static final List<String> LABELS = List.of(MODEL, SNAPSHOT, COMMUNITY);

  public static final String NAME = "labelRankName";
  public static final String FORMAT = "labelRankFormat";
  public static final String DATA = "labelRankData";

  /** Starts the keys that hold what is too long for {@link #DATA}. */
  public static final String BODY = "labelRankBody";

  /** Format 4 kept its log of moves under this key. */
  public static final String LOG = "labelRankLog";

  /** Marks an imported model whose graph has not arrived yet. */
  public static final String WAITING = "labelRankWaiting";

  /** On a community node: which community of which model it stands for. */
  public static final String STANDS_FOR = "labelRankCommunity";

  /** On a link that a model keeps: the model's name. */
  public static final String KEPT_BY = "labelRankModel";

  /** The properties of a community node that are the model's, apart from its tenant. */
  public static final List<String> COMMUNITY_PROPERTIES =
      List.of(
          "model",
          "id",
          "level",
          "size",
          "changedVersion",
          "touchedVersion",
          "turnover",
          "retiredVersion",
          "successorId",
          STANDS_FOR);

  private OwnNames() {}

  public static boolean isOwnKey(String key) {
    return key.startsWith("labelRank");
  }
}
