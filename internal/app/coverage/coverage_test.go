package coverage

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor/ir"
)

func TestRouteOfAFile(t *testing.T) {
	for _, c := range []struct{ file, function, want string }{
		{"src/app/(shop)/items/[id]/route.ts", "POST", "POST /items/[id]"},
		{"app/page.tsx", "Page", "ALL /"},
		{"pages/api/users/index.js", "handler", "ALL /api/users"},
		{"src/routes/peek/+server.ts", "GET", "GET /peek"},
		{"server/api/peek.delete.ts", "", "DELETE /api/peek"},
		{"app/routes/leave.tsx", "loader", "ALL /leave"},
		{"app/actions.ts", "save", ""},
	} {
		f := &ir.Func{Name: c.function, File: &ir.File{Path: c.file}, Parent: &ir.Func{Init: true}}
		assert.Equal(t, c.want, fileRoute(f), c.file)
	}
}

func TestPackagesOfAnArtifact(t *testing.T) {
	for _, c := range []struct {
		artifact, pkg string
		want          bool
	}{
		{"org.apache.dubbo:dubbo", "org.apache.dubbo.config", true},
		{"org.springframework.boot:spring-boot-starter-data-jpa", "org.springframework.data", true},
		{"org.springframework.boot:spring-boot-starter-thymeleaf", "org.thymeleaf", true},
		{"org.springframework.boot:spring-boot-starter-batch", "org.springframework.web", false},
		{"org.apache.commons:commons-csv", "org.apache.commons.io", false},
		{"com.acme:acme-util", "java.util", false},
	} {
		assert.Equal(t, c.want, newArtifact(c.artifact).mayHold(c.pkg), "%s in %s", c.pkg, c.artifact)
	}
}
