package scenario

import "iter"

// Sources yields each section that can name a file, with its key.
func (s *Scenario) Sources() iter.Seq2[string, *Source] {
	return func(yield func(string, *Source) bool) {
		_ = yield("nodes", &s.Nodes.Source) &&
			yield("relays", &s.Relays.Source) &&
			yield("obstacles", &s.Obstacles.Source) &&
			yield("radio.links", &s.Radio.Links.Source) &&
			yield("plan.sites", &s.Plan.Sites.Source)
	}
}

// Files lists the files that the scenario names.
func (s *Scenario) Files() (paths []string) {
	for _, source := range s.Sources() {
		if source.File != "" {
			paths = append(paths, source.File)
		}
	}
	return paths
}

// WithHashes returns a copy that records the hashes of the files as they were read, by section.
func (s *Scenario) WithHashes(hashes map[string]string) *Scenario {
	recorded := *s
	for key, source := range recorded.Sources() {
		source.SHA256 = hashes[key]
	}
	return &recorded
}
