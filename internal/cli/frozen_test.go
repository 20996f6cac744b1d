package cli

import (
	"encoding"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parplex/parplex/internal/lptest"
)

func TestCommandsAndFlagsAreFrozen(t *testing.T) {
	var listing []string
	visitCommands(newRootCommand(), func(c *cobra.Command) {
		listing = append(listing, c.CommandPath())
		c.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden {
				for _, spelling := range spellingsOf(f) {
					listing = append(listing, c.CommandPath()+" "+spelling)
				}
			}
		})
	})
	lptest.Frozen(t, filepath.Join("testdata", "commands.frozen"), listing)
}

// spellingsOf returns a flag under each of its names, and with each of its choices.
func spellingsOf(f *pflag.Flag) (spellings []string) {
	values := []string{" VALUE"}
	if parsed, ok := f.Value.(*parsedFlag); ok && parsed.choices != nil {
		values = nil
		for _, choice := range parsed.choices {
			values = append(values, " "+choice)
		}
	} else if f.Value.Type() == "bool" {
		values = []string{""}
	}
	for _, value := range values {
		if spellings = append(spellings, "--"+f.Name+value); f.Shorthand != "" {
			spellings = append(spellings, "-"+f.Shorthand+value)
		}
	}
	return spellings
}

func TestJSONFieldsAreFrozen(t *testing.T) {
	var listing []string
	for command, object := range map[string]any{"solve": solveReport{}, "check": checkReport{}, "info": summary{}, "plan": forecast{}} {
		listing = append(listing, jsonFields(command+" ", reflect.TypeOf(object))...)
	}
	lptest.Frozen(t, filepath.Join("testdata", "json.frozen"), listing)
}

// jsonFields returns the path and the JSON type of each plain value within a type.
func jsonFields(path string, t reflect.Type) (lines []string) {
	if t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return []string{path + " string"}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return jsonFields(path, t.Elem())
	case reflect.Slice:
		return jsonFields(path+"[]", t.Elem())
	case reflect.Map:
		return jsonFields(path+".*", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.Anonymous {
				lines = append(lines, jsonFields(path, field.Type)...)
			} else if field.IsExported() {
				lines = append(lines, jsonFields(path+"."+name, field.Type)...)
			}
		}
		return lines
	case reflect.String, reflect.Bool:
		return []string{path + " " + t.Kind().String()}
	default:
		return []string{path + " number"}
	}
}
