//go:build !cgo

package syntax

// Its error comes before those of this package, which would only name what is undefined.
import _ "github.com/spoor-sast/spoor/frontends/internal/needcgo"
