package classfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Fetch has Maven copy the jars of "group:artifact:version" coordinates into dir,
// unless they are there already, and returns their paths in the same order.
func Fetch(ctx context.Context, dir string, coordinates []string) ([]string, error) {
	var paths []string
	var items strings.Builder
	for _, coordinate := range coordinates {
		parts := strings.Split(coordinate, ":")
		if len(parts) != 3 {
			return nil, fmt.Errorf("%q is not group:artifact:version", coordinate)
		}
		name := strings.Join(parts, "_") + ".jar"
		paths = append(paths, filepath.Join(dir, name))
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			fmt.Fprintf(&items, artifactItem, parts[0], parts[1], parts[2], name)
		}
	}
	if items.Len() == 0 {
		return paths, nil
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, "pom.xml"), fmt.Appendf(nil, project, items.String()), 0o644); err != nil {
		return nil, err
	}
	maven := exec.CommandContext(ctx, "mvn", "--batch-mode", "--quiet", "dependency:copy")
	maven.Dir = dir
	if output, err := maven.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("mvn: %w\n%s", err, output)
	}
	return paths, nil
}

const (
	artifactItem = `<artifactItem><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
<destFileName>%s</destFileName></artifactItem>
`
	project = `<project><modelVersion>4.0.0</modelVersion>
<groupId>spoor</groupId><artifactId>jars</artifactId><version>0</version>
<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>3.6.1</version>
<configuration><outputDirectory>.</outputDirectory><artifactItems>
%s</artifactItems></configuration></plugin></plugins></build></project>
`
)

// Modules returns the jmod files of the JDK at JAVA_HOME, or else of the one on the PATH.
func Modules() ([]string, error) {
	home := os.Getenv("JAVA_HOME")
	if home == "" {
		java, err := exec.LookPath("java")
		if err == nil {
			java, err = filepath.EvalSymlinks(java)
		}
		if err != nil {
			return nil, err
		}
		home = filepath.Dir(filepath.Dir(java))
	}
	paths, err := filepath.Glob(filepath.Join(home, "jmods", "*.jmod"))
	if err == nil && len(paths) == 0 {
		err = errors.New(home + " has no jmods folder")
	}
	return paths, err
}
