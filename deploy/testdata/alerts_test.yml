# promtool test rules deploy/testdata/alerts_test.yml
rule_files: [../alerts.yml]
evaluation_interval: 5s

tests:
  - name: a broken bound fires at once, for its own run only
    interval: 5s
    input_series:
      - {series: 'simd_bound_violations_total{instance="broken"}', values: 0 0 1 1}
      - {series: 'simd_bound_violations_total{instance="sound"}', values: 0 0 0 0}
    alert_rule_test:
      - {eval_time: 5s, alertname: SimdBoundBroken, exp_alerts: []}
      - eval_time: 10s
        alertname: SimdBoundBroken
        exp_alerts:
          - exp_labels: {instance: broken, severity: critical}
            exp_annotations:
              summary: A proven guarantee was broken on broken
              description: This is a fault in simd. Please report it with the run folder; summary.json names the messages.

  - name: delivery halves after five minutes, and recovers after two more
    interval: 5s
    input_series:
      - {series: 'simd_messages_total{instance="a", outcome="delivered"}', values: 0+10x60 605+5x23 730+10x24}
      - {series: 'simd_messages_total{instance="a", outcome="no_ack"}', values: _x61 5+5x23 120x24}
    alert_rule_test:
      - {eval_time: 5m, alertname: SimdDeliveryFalling, exp_alerts: []}
      - {eval_time: 5m30s, alertname: SimdDeliveryFalling, exp_alerts: []}
      - eval_time: 7m
        alertname: SimdDeliveryFalling
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations:
              summary: Delivery on a has fallen to 50%
              description: See simd_messages_total for the reasons, and simd_nodes_down for crashes and empty batteries.
      - {eval_time: 9m, alertname: SimdDeliveryFalling, exp_alerts: []}

  - name: steady losses, a held run, a new run and a trickle raise no alarm
    interval: 5s
    input_series:
      - {series: 'simd_messages_total{instance="steady", outcome="delivered"}', values: 0+5x84}
      - {series: 'simd_messages_total{instance="steady", outcome="stuck"}', values: 0+5x84}
      - {series: 'simd_messages_total{instance="held", outcome="delivered"}', values: 0+10x60 600x23}
      - {series: 'simd_messages_total{instance="restarted", outcome="delivered"}', values: 0+10x70 0+10x13}
      - {series: 'simd_messages_total{instance="trickle", outcome="delivered"}', values: 0+1x60 60x23}
      - {series: 'simd_messages_total{instance="trickle", outcome="no_ack"}', values: _x61 1+1x23}
    alert_rule_test:
      - {eval_time: 7m, alertname: SimdDeliveryFalling, exp_alerts: []}
