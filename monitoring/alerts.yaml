# Alert rules for Prometheus. Repeat the first one for each model that you expect.
groups:
  - name: labelrank
    rules:
      - alert: LabelRankModelMissing
        expr: absent(labelrank_healthy{model="default"})
        for: 5m
        annotations:
          summary: The model is gone, or its server is down. The server's log says why a model ended.
      - alert: LabelRankModelUnhealthy
        expr: labelrank_healthy == 0
        for: 2m
        annotations:
          summary: The ids of {{ $labels.model }} do not follow the graph. See labelrank.status.
      - alert: LabelRankUpdatesFail
        expr: increase(labelrank_failures_total[15m]) > 3
        annotations:
          summary: Updates of {{ $labels.model }} keep failing. The server's log has the cause.
      - alert: LabelRankNodesWithoutIds
        expr: labelrank_refused_nodes + labelrank_kept_nodes > 0
        for: 15m
        annotations:
          summary: Some nodes of {{ $labels.model }} cannot get their ids. See lastError in labelrank.status.
