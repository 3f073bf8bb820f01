package usage

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMemoryFiguresAreInBytes(t *testing.T) {
	const size = 32 << 20
	held := make([]byte, size)
	for i := 0; i < size; i += 1024 {
		held[i] = 1
	}
	runtime.GC()
	assert.Greater(t, LiveHeap(), uint64(size))
	assert.Greater(t, Heap(), uint64(size))
	assert.Greater(t, MemoryLimit(), int64(size))
	if _, peak := Self(); runtime.GOOS == "linux" {
		assert.Greater(t, peak, int64(size))
		assert.Less(t, peak, int64(32*size))
	}
	runtime.KeepAlive(held)
}
