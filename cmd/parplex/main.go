// Command parplex solves linear programs by the simplex method, and checks,
// describes and converts them. Run "parplex --help" for its commands.
package main

import (
	"os"

	"github.com/parplex/parplex/internal/cli"
)

func main() { os.Exit(cli.Main()) }
