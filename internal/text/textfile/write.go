package textfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// File is something to write.
type File struct {
	Path string
	Data []byte
}

// Write saves files, none of which may be one of the inputs. It replaces what
// is at their paths only once all of them are on the disk in full.
func Write(files []File, inputs []string) error {
	for _, file := range files {
		if err := mayReplace(file.Path, inputs); err != nil {
			return err
		}
	}
	var drafts []string
	defer func() {
		for _, draft := range drafts {
			_ = os.Remove(draft) // one that was renamed is gone already
		}
	}()
	for _, file := range files {
		draft := filepath.Join(filepath.Dir(file.Path), ".mpccfw-"+rand.Text())
		drafts = append(drafts, draft)
		if err := os.WriteFile(draft, file.Data, 0o666); err != nil {
			return withPath(file.Path, err)
		}
	}
	for k, file := range files {
		if err := os.Rename(drafts[k], file.Path); err != nil {
			return withPath(file.Path, errors.Unwrap(err))
		}
	}
	return nil
}

// MayWrite refuses, before the work that is to be saved, a path that has no folder or is one of the inputs.
func MayWrite(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("%s: there is no such folder to write %s in", filepath.Dir(path), filepath.Base(path))
	}
	return sparesInputs(path, inputs)
}

func mayReplace(path string, inputs []string) error {
	target, _ := os.Stat(path) // if it is there and cannot be seen, writing will say so
	if target != nil && !target.Mode().IsRegular() {
		return fmt.Errorf("%s: this is not a regular file, and is not replaced", path)
	}
	return sparesInputs(path, inputs)
}

func sparesInputs(path string, inputs []string) error {
	target, _ := os.Stat(path) // a new file is none of them
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return fmt.Errorf("%s: writing it would overwrite the input %s", path, input)
		}
	}
	return nil
}
