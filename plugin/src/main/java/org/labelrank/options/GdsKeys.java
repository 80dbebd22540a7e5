package org.labelrank.options;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What to use in place of the keys of GDS's Leiden, Louvain, label propagation and WCC. */
final class GdsKeys {
  private static final Map<String, String> ANSWERS = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  static {
    ANSWERS.put(
        "maxCommunitySize",
        " Use 'maxGroupSize', with 'levels' above 1: it bounds the finest level.");
    answer(
        "threshold",
        "Use relationshipFilter: {weight: {gt: threshold}}, with the name of your weight property.");
    answer("minComponentSize", "Use 'minCommunitySize'.");
    answer("gamma", "Use 'resolution'.");
    answer(
        "consecutiveIds",
        "There is no equivalent: a first detect numbers the communities from 0 by falling size, and ids then last, so gaps appear.");
    answer("randomSeed theta", "There is no equivalent: nothing here is random.");
    answer("maxLevels", "Use 'levels' for nested communities. The search for each ends by itself.");
    answer(
        "tolerance",
        "There is no equivalent: the search ends by itself. 'resolution' sets the size of the communities.");
    answer(
        "includeIntermediateCommunities",
        "Use 'levels', and 'levelsProperty' to write the list of ids.");

    answer(
        "nodeWeightProperty",
        "There is no equivalent: only relationships have weights, under 'relationshipWeightProperty'.");
    answer(
        "mutateProperty",
        "There is no projected graph to mutate. Use 'writeProperty' in labelrank.detect.");
    answer("writeConcurrency readConcurrency", "Use 'concurrency', which covers every phase.");
    answer(
        "jobId logProgress",
        "There is no equivalent: labelrank.status and the log always show progress.");
    answer(
        "sudo",
        "There is no equivalent: the memory check always runs, and -Dlabelrank.heapPercent sets its bound.");
    answer(
        "username writeToResultStore arrowConnectionInfo",
        "There is no equivalent: a model belongs to its database, and writes to it directly.");
  }

  private GdsKeys() {}

  private static void answer(String keys, String answer) {
    for (String key : keys.split(" ", -1)) ANSWERS.put(key, " It is a key of GDS. " + answer);
  }

  /** Sentences with a leading space, if the key is one of GDS's. */
  static Optional<String> answer(String key) {
    return Optional.ofNullable(ANSWERS.get(key));
  }
}
