package parplex_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lptest"
)

// It reads the sources, whatever their build tags, and so needs nothing compiled.
func TestTheAPIIsFrozen(t *testing.T) {
	var listing []string
	for _, dir := range []string{".", "gonumlp", "cluster"} {
		for _, name := range must(filepath.Glob(filepath.Join(dir, "*.go"))) {
			if strings.HasSuffix(name, "_test.go") {
				continue
			}
			file := must(parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution))
			for _, line := range exportsOf(file) {
				if internal := internalPackageIn(line, file); internal != "" {
					t.Errorf("%s shows a part of %s: %s", name, internal, line)
				}
				listing = append(listing, file.Name.Name+": "+line)
			}
		}
	}
	lptest.Frozen(t, filepath.Join("testdata", "api.frozen"), listing)
}

func internalPackageIn(line string, file *ast.File) string {
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if strings.Contains(imported, "/internal/") && regexp.MustCompile(`\b`+name+`\.`).MatchString(line) {
			return imported
		}
	}
	return ""
}

// exportsOf returns a line for each exported constant, variable, function, type, field and method.
func exportsOf(file *ast.File) (lines []string) {
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			receiver := typeList(d.Recv)
			if d.Name.IsExported() && (d.Recv == nil || token.IsExported(strings.TrimLeft(receiver, "(*"))) {
				lines = append(lines, "func "+strings.TrimSpace(receiver+" "+d.Name.Name)+signature(d.Type))
			}
		case *ast.GenDecl:
			lines = append(lines, valuesOf(d)...)
			for _, spec := range d.Specs {
				if s, ok := spec.(*ast.TypeSpec); ok && s.Name.IsExported() {
					lines = append(lines, linesOfType(s)...)
				}
			}
		}
	}
	return lines
}

// valuesOf gives a constant with its value, and a variable with its type if that is stated.
func valuesOf(d *ast.GenDecl) (lines []string) {
	var spelled *ast.ValueSpec // a constant without a value repeats the last that has one
	for place, spec := range d.Specs {
		s, ok := spec.(*ast.ValueSpec)
		if !ok {
			return nil
		}
		if s.Values != nil || d.Tok == token.VAR {
			spelled = s
		}
		for k, name := range s.Names {
			line := d.Tok.String() + " " + name.Name
			if spelled.Type != nil {
				line += " " + types.ExprString(spelled.Type)
			}
			if d.Tok == token.CONST {
				line += " = " + strings.ReplaceAll(types.ExprString(spelled.Values[k]), "iota", fmt.Sprint(place))
			}
			if name.IsExported() {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

func linesOfType(s *ast.TypeSpec) []string {
	head := "type " + s.Name.Name + typeParameters(s.TypeParams)
	if s.Assign.IsValid() {
		head += " ="
	}
	var members *ast.FieldList
	switch t := s.Type.(type) {
	case *ast.StructType:
		head, members = head+" struct", t.Fields
	case *ast.InterfaceType:
		head, members = head+" interface", t.Methods
	default:
		return []string{head + " " + typeOf(t)}
	}
	lines := []string{head}
	for _, member := range members.List {
		if member.Names == nil {
			lines = append(lines, head+", embedded "+typeOf(member.Type))
		}
		for _, name := range member.Names {
			if name.IsExported() {
				lines = append(lines, head+", "+name.Name+" "+typeOf(member.Type))
			}
		}
	}
	return lines
}

func typeOf(e ast.Expr) string {
	if f, ok := e.(*ast.FuncType); ok {
		return "func" + signature(f)
	}
	return types.ExprString(e)
}

// signature leaves out the names of parameters, on which no caller depends.
func signature(f *ast.FuncType) string {
	return strings.TrimSpace(typeParameters(f.TypeParams) + typeList(f.Params) + " " + typeList(f.Results))
}

func typeParameters(list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	return "[" + strings.Trim(typeList(list), "()") + "]"
}

func typeList(list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	var all []string
	for _, field := range list.List {
		for range max(1, len(field.Names)) {
			all = append(all, typeOf(field.Type))
		}
	}
	return "(" + strings.Join(all, ", ") + ")"
}
