package exporter

import (
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Server serves /metrics until it is closed.
type Server struct {
	// URL is where, with the port that was really taken.
	URL    string
	server *http.Server
	done   chan struct{}
}

// Serve listens on HOST:PORT. An address with no host is on loopback.
func Serve(address string, gatherer prometheus.Gatherer) (*Server, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fmt.Errorf("--listen %s: expected HOST:PORT or :PORT, such as :9464", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("--listen %s: %w; choose another address, or :0 for any free port", address, err)
	}
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(gatherer, promhttp.HandlerOpts{}))
	routes.Handle("GET /{$}", http.RedirectHandler("/metrics", http.StatusFound))
	s := &Server{
		URL:    "http://" + listener.Addr().String() + "/metrics",
		server: &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second},
		done:   make(chan struct{}),
	}
	go func() {
		defer close(s.done)
		_ = s.server.Serve(listener) // it ends with an error even when closed on purpose
	}()
	return s, nil
}

// Close stops serving at once.
func (s *Server) Close() {
	_ = s.server.Close() // nothing is left to do about a listener that will not close
	<-s.done
}
