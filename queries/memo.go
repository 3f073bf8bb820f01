package queries

import "sync"

// memo caches a pure function for concurrent callers. Its zero value is ready to use.
type memo[K comparable, V any] struct {
	mu     sync.RWMutex
	values map[K]V
}

// get returns the value for key. compute runs without the lock, so it may call get, and
// may run twice for one key.
func (m *memo[K, V]) get(key K, compute func() V) V {
	v, ok := m.known(key)
	if ok {
		return v
	}
	v = compute()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.values == nil {
		m.values = map[K]V{}
	}
	m.values[key] = v
	return v
}

// known returns the value for key if it has been computed.
func (m *memo[K, V]) known(key K) (V, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	v, ok := m.values[key]
	return v, ok
}
