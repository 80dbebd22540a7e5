# For Prometheus's JMX exporter. It gives metrics such as labelrank_lag_millis{database, model}.
includeObjectNames: ['org.labelrank:*']
rules:
  - pattern: 'org.labelrank<database=(.+), model="?(.+?)"?><>(updates|failures|changes):'
    name: labelrank_$3_total
    type: COUNTER
    attrNameSnakeCase: true
    labels: {database: $1, model: $2}
  - pattern: 'org.labelrank<database=(.+), model="?(.+?)"?><>(\w+):'
    name: labelrank_$3
    type: GAUGE
    attrNameSnakeCase: true
    labels: {database: $1, model: $2}
