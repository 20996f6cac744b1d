package cluster

import (
	"crypto/rand"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/parplex/parplex/internal/comm/natscomm"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/spread"
)

// A coordinator sends each of its workers a directive, which says all that it should
// be doing, and the worker answers with its lease, which says all that it is doing.
// Both are repeated at every beat, so a lost one costs time and nothing else. They are
// JSON, so that any two versions can read enough of each other to name a mismatch.

const (
	protocolVersion = 1

	leaseSubjects     = "parplex.lease."
	directiveSubjects = "parplex.worker."

	// maxRanks bounds what a worker allocates on a directive's word.
	maxRanks = 1 << 12
	// maxText bounds the text that a message can put into a log or an error.
	maxText = 500
)

// beatOf returns the time between renewals: ten or more in a row must be lost for a
// lease to lapse. Silence is added up by the beat, so a process that was paused blames no other.
func beatOf(lease time.Duration) time.Duration { return min(lease/10, time.Second) }

// version is what must agree between the processes of a solve: the formats, and the
// release too, since ranks repeat each other's arithmetic.
type version struct {
	Formats string `json:"formats"`
	Release string `json:"release,omitempty"` // empty if the build does not record it
}

func ownVersion() version {
	v := version{Formats: fmt.Sprintf("%d.%d.%d", protocolVersion, natscomm.Version, spread.Version)}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == "github.com/parplex/parplex" && module.Version != "(devel)" && module.Replace == nil {
				v.Release = module.Version
			}
		}
	}
	return v
}

func (v version) suits(other version) bool {
	return v.Formats == other.Formats && (v.Release == other.Release || v.Release == "" || other.Release == "")
}

func (v version) String() string {
	if v.Release == "" {
		return "parplex with protocol " + printable(v.Formats)
	}
	return fmt.Sprintf("parplex %s with protocol %s", printable(v.Release), printable(v.Formats))
}

// directive is a coordinator's word to a worker.
type directive struct {
	Version version `json:"version"`
	Command command `json:"command"`
	// Tenure is that of the lease which the coordinator has seen. Under any other
	// the directive is void, so a worker never enters an epoch twice.
	Tenure uint64        `json:"tenure"`
	Job    uint64        `json:"job"`
	Lease  time.Duration `json:"lease"`
	// Epoch counts the job's groups from 1. Rank and Size are the worker's place in it.
	Epoch uint32 `json:"epoch"`
	Rank  int    `json:"rank"`
	Size  int    `json:"size"`
}

type command string

const (
	rollCall    command = "answer"
	reserve     command = "reserve"
	solve       command = "solve"
	stopSolving command = "stop" // in good order, with an outcome
	timeLink    command = "time"
	release     command = "release"
)

// parseDirective returns a roll call for a message that this worker must not obey.
func parseDirective(data []byte, own version) directive {
	var d directive
	sound := json.Unmarshal(data, &d) == nil && own.suits(d.Version) && d.Job != 0 && d.Lease >= minLease && d.Lease <= maxLease
	switch d.Command {
	case reserve, release:
	case solve, stopSolving, timeLink:
		sound = sound && d.Epoch > 0 && d.Rank >= 0 && d.Rank < d.Size && d.Size <= maxRanks
	default:
		sound = false
	}
	if !sound {
		return directive{Command: rollCall, Version: d.Version}
	}
	return d
}

// lease is a worker's word that it lives.
type lease struct {
	Version version `json:"version"`
	// Worker is its random identifier, and Name what messages call it.
	Worker string `json:"worker"`
	Name   string `json:"name"`
	// Gone says that it has ended for good.
	Gone bool `json:"gone,omitempty"`
	// Tenure counts the jobs that it has left. Job is 0 while it is idle.
	Tenure uint64 `json:"tenure"`
	Job    uint64 `json:"job"`
	standing
}

// standing is how far a worker has come in an epoch.
type standing struct {
	Epoch uint32 `json:"epoch"`
	// Saved counts the bases that it has put into the depot.
	Saved uint64 `json:"saved"`
	End   ending `json:"end,omitempty"`
	Cause string `json:"cause,omitempty"`
}

type ending string

const (
	finished  ending = "finished"  // its outcome is in the depot
	refused   ending = "refused"   // another try would end the same way
	abandoned ending = "abandoned" // another rank has the cause
	failed    ending = "failed"
)

// isIdentifier reports whether text is safe as one token of a subject.
func isIdentifier(text string) bool {
	const longest, alphabet = 32, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	return text != "" && len(text) <= longest && strings.Trim(text, alphabet) == ""
}

func parseLease(data []byte) (l lease, ok bool) {
	// A field of another version that has changed its type leaves the others readable.
	if err := json.Unmarshal(data, &l); err != nil {
		l = lease{Version: l.Version, Worker: l.Worker, Name: l.Name}
	}
	l.Name, l.Cause = printable(l.Name), printable(l.Cause)
	return l, l.Version.Formats != "" && isIdentifier(l.Worker)
}

func encode(message any) []byte {
	data, _ := json.Marshal(message) // the messages hold nothing that JSON cannot
	return data
}

func printable(text string) string { return scan.Printable(text[:min(len(text), maxText)]) }

// newJobID returns a random number other than 0.
func newJobID() uint64 {
	var b [8]byte
	_, _ = rand.Read(b[:]) // it never fails
	return binary.LittleEndian.Uint64(b[:]) | 1
}

// The names in a job's depot, beside those of the model's pieces.
func orderName(epoch uint32) string { return fmt.Sprintf("epoch.%d.order", epoch) }
func outcomeName(epoch uint32, rank int) string {
	return fmt.Sprintf("epoch.%d.outcome.%d", epoch, rank)
}

// basisName gives two places in turn, so that one is whole while the other is written.
func basisName(epoch uint32, saved uint64) string {
	return fmt.Sprintf("epoch.%d.basis.%d", epoch, saved%2)
}

func progressSubject(job uint64, epoch uint32) string {
	return fmt.Sprintf("parplex.progress.%016x.%d", job, epoch)
}
