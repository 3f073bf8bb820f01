package frontends

import (
	"cmp"
	"context"
	"errors"
	"path"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
)

// A source is a file that the walk selected by its name and place.
type source struct {
	path     string // from the root
	disk     string // absolute, free of links
	language ir.Language
	// judge says that the file's text may still exclude it.
	judge bool
	// folders lie between the path that the user named and the file.
	folders *folder
}

// An outcome is a file, or the cause for which there is none.
type outcome struct {
	file  *ir.File
	cause string
	err   error
}

func (l *loader) readAll(ctx context.Context, sources []source) error {
	outcomes := make([]outcome, len(sources))
	if err := l.batch.Range(ctx, len(sources), func(i int) { outcomes[i] = l.read(sources[i]) }); err != nil {
		return err
	}
	for i, o := range outcomes {
		if o.file != nil {
			l.files = append(l.files, o.file)
		} else {
			l.drop(sources[i].path, o.cause, o.err)
		}
	}
	return nil
}

func (l *loader) read(s source) outcome {
	data, err := text.ReadRaw(s.disk, limits.SourceBytes)
	if err != nil && isOtherFormat(s.path, text.Head(s.disk)) || isOtherFormat(s.path, data) {
		return outcome{cause: causeFormat}
	}
	var guess *text.Guess
	if err == nil {
		data, guess, err = text.DecodeGuess(data)
	}
	if err != nil {
		if cause := s.excludedByPlace(); cause != "" {
			return outcome{cause: cause}
		}
		return outcome{cause: readFault(err), err: sidefile.Cause(err)}
	}
	f := &ir.File{Path: s.path, Language: cmp.Or(s.language, scriptLanguage(data)), Text: data}
	if f.Language == "" {
		return outcome{cause: causeUnsupported, err: errors.New(path.Base(s.path) + " is not Java, JavaScript, TypeScript or .tnt source")}
	}
	if cause := s.excludedByText(f); cause != "" {
		return outcome{cause: cause}
	}
	if guess != nil {
		batch.Report(l.prog, f, guess.Offset, causeEncoding, guess.String())
	}
	return outcome{file: f}
}

func readFault(err error) string {
	switch {
	case errors.Is(err, text.ErrTooLarge):
		return causeTooLarge
	case errors.Is(err, text.ErrNotRegular):
		return causeNotRegular
	case errors.Is(err, text.ErrBinary):
		return causeBinary
	}
	return causeUnreadable
}
