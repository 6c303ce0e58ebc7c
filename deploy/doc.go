// Package deploy holds the files that set up Prometheus and Grafana for simd, and
// the tests that try them on the real programs. No code of simd may import it.
package deploy
