package spoor

import (
	"time"

	"github.com/spoor-sast/spoor/internal/app/usage"
	"github.com/spoor-sast/spoor/report"
)

// A stopwatch divides a scan into stages and records what each cost.
type stopwatch struct {
	stats report.Stats
	wall  time.Time
	cpu   time.Duration
}

func newStopwatch() *stopwatch {
	cpu, _ := usage.Self()
	return &stopwatch{wall: time.Now(), cpu: cpu}
}

// lap ends a stage.
func (s *stopwatch) lap(stage string) {
	wall := time.Now()
	cpu, _ := usage.Self()
	s.stats.Stages = append(s.stats.Stages, report.StageCost{Name: stage, Wall: wall.Sub(s.wall), CPU: cpu - s.cpu, Heap: usage.Heap()})
	s.wall, s.cpu = wall, cpu
}
