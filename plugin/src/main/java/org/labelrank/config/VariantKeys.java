package org.labelrank.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.engine.Parameters;
import org.labelrank.engine.SelfLoop;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/** Reads and writes the keys that choose and tune a variant. */
final class VariantKeys {
  static final List<String> KEYS =
      List.of(
          "variant",
          "inflation",
          "cutoff",
          "maxIterations",
          "resolution",
          "similarityThreshold",
          "selfLoopWeight",
          "restartShare");
  private static final List<String> CLASSIC_ONLY =
      List.of("maxIterations", "similarityThreshold", "selfLoopWeight", "restartShare");
  private static final String SELF_LOOPS = Weighting.VALID_WEIGHTS + ", 'mean', 'max' or 'sum'";

  private VariantKeys() {}

  static Parameters parse(Options options) {
    String variant = options.choice("variant", List.of("multilevel", "classic", "components"));
    if (variant.equals("components")) {
      for (String key : KEYS.subList(1, KEYS.size())) {
        if (options.get(key) != null)
          throw new Refusal(
              "'" + key + "' does not apply to variant 'components', which has nothing to tune.");
      }
      return new ComponentParameters();
    }
    return parseLabelRank(options, variant);
  }

  private static Parameters parseLabelRank(Options options, String variant) {
    boolean classic = variant.equals("classic");
    for (String key : classic ? List.of("resolution") : CLASSIC_ONLY) {
      if (options.get(key) != null) {
        throw new Refusal(
            "'"
                + key
                + "' belongs to variant '"
                + (classic ? "multilevel" : "classic")
                + "', but the variant is '"
                + variant
                + "', which takes inflation, cutoff, "
                + (classic ? String.join(", ", CLASSIC_ONLY) : "resolution")
                + ".");
      }
    }
    double inflation =
        options.number("inflation", classic ? 2 : 1.5, x -> x >= 1, "a number of at least 1");
    double cutoff = share(options, "cutoff", 0.1);
    if (!classic) {
      return new MultilevelParameters(
          inflation,
          cutoff,
          options.number(
              "resolution", 1, x -> x > 0 && x <= 1e9, "a number above 0 and at most 1e9"));
    }
    return new ClassicParameters(
        inflation,
        cutoff,
        share(options, "similarityThreshold", 0.3),
        selfLoop(options),
        (int) options.integer("maxIterations", 50, 1, 1_000_000),
        options.number(
            "restartShare",
            ClassicParameters.NEVER,
            x -> x > 0 && x <= 1,
            "a number above 0 and at most 1"));
  }

  private static double share(Options options, String key, double fallback) {
    return options.number(key, fallback, x -> x >= 0 && x <= 1, "a number from 0 to 1");
  }

  private static SelfLoop selfLoop(Options options) {
    Object value = Objects.requireNonNullElse(options.get("selfLoopWeight"), "mean");
    for (SelfLoop.Rule rule : List.of(SelfLoop.Rule.MEAN, SelfLoop.Rule.MAX, SelfLoop.Rule.SUM)) {
      if (value instanceof String text && rule.name().equalsIgnoreCase(text))
        return new SelfLoop(rule, 0);
    }
    return new SelfLoop(
        SelfLoop.Rule.FIXED, options.number("selfLoopWeight", 1, Weighting::valid, SELF_LOOPS));
  }

  static void describe(Parameters parameters, Map<String, @Nullable Object> map) {
    if (parameters instanceof ComponentParameters) {
      map.put("variant", "components");
      return;
    }
    map.put("inflation", parameters.inflation());
    map.put("cutoff", parameters.cutoff());
    if (parameters instanceof MultilevelParameters multilevel) {
      map.put("variant", "multilevel");
      map.put("resolution", multilevel.resolution());
    } else if (parameters instanceof ClassicParameters classic) {
      SelfLoop selfLoop = classic.selfLoop();
      map.put("variant", "classic");
      map.put(
          "restartShare",
          classic.restartShare() == ClassicParameters.NEVER ? null : classic.restartShare());
      map.put("maxIterations", (long) classic.maxIterations());
      map.put("similarityThreshold", classic.q());
      map.put(
          "selfLoopWeight",
          selfLoop.rule() == SelfLoop.Rule.FIXED
              ? (Object) selfLoop.fixed()
              : selfLoop.rule().name().toLowerCase(Locale.ROOT));
    }
  }
}
