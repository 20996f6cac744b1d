package kernel

import "testing"

func TestTheEnvironmentOnlyLowersTheLevel(t *testing.T) {
	for _, c := range []struct {
		supported level
		name      string
		want      level
	}{
		{avx512, "", avx512},
		{avx512, "avx512", avx512},
		{avx512, "avx2", avx2},
		{avx512, "portable", portable},
		{avx2, "avx512", avx2},
		{avx2, "sse", avx2},
		{portable, "avx2", portable},
	} {
		use(t, lowered(c.supported, c.name))
		if got, want := Level(), levelNames[c.want]; got != want {
			t.Errorf("%q on %s gives %s, want %s", c.name, levelNames[c.supported], got, want)
		}
	}
}
