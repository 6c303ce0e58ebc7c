# Times here are the clock's, not the simulation's.
groups:
  - name: simd
    rules:
      - alert: SimdBoundBroken
        expr: simd_bound_violations_total > 0
        labels: {severity: critical}
        annotations:
          summary: "A proven guarantee was broken on {{ $labels.instance }}"
          description: "This is a fault in simd. Please report it with the run folder; summary.json names the messages."

      - record: instance:simd_messages:increase1m
        expr: sum without (outcome) (increase(simd_messages_total[1m]))
      - record: instance:simd_delivery:ratio1m
        expr: sum without (outcome) (increase(simd_messages_total{outcome="delivered"}[1m])) / instance:simd_messages:increase1m
      - record: instance:simd_delivery:ratio
        expr: sum without (outcome) (simd_messages_total{outcome="delivered"}) / sum without (outcome) (simd_messages_total)

      # A run is held to its own record, since some routers always lose a steady share.
      # Fewer than 20 messages say too little.
      - alert: SimdDeliveryFalling
        expr: instance:simd_delivery:ratio1m < 0.9 * instance:simd_delivery:ratio and instance:simd_messages:increase1m >= 20
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "Delivery on {{ $labels.instance }} has fallen to {{ $value | humanizePercentage }}"
          description: "See simd_messages_total for the reasons, and simd_nodes_down for crashes and empty batteries."
