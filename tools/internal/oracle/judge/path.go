package judge

import (
	"path"
	"strings"
)

const (
	// root is the folder that generated programs mean to stay in.
	root          = "/srv/files"
	workingFolder = "/srv/app"
)

// pathIn judges the name of a file that is read. One that leaves only on Windows is doubtful.
func pathIn(folder string) Judge {
	return func(before, value, after string) Verdict {
		name := before + value + after
		switch {
		case folder != workingFolder && !path.IsAbs(name):
			// The program has lost its own folder, whatever the value was.
			return Doubtful
		case strings.HasPrefix(path.Clean(name)+"/", path.Dir(folder)+folder+"/"):
			// An absolute path into the folder, put after the folder, leads to /srv/srv/files. Nobody chose that.
			return Doubtful
		case leaves(folder, name):
			return Through
		case leaves(folder, strings.ReplaceAll(name, `\`, "/")):
			return Doubtful
		}
		return Held
	}
}

// leaves is false for the folders above, since a folder cannot be read as a file.
func leaves(folder, name string) bool {
	if !path.IsAbs(name) {
		name = workingFolder + "/" + name
	}
	name = strings.TrimSuffix(path.Clean(name), "/") + "/"
	return !strings.HasPrefix(name, folder+"/") && !strings.HasPrefix(folder+"/", name)
}
