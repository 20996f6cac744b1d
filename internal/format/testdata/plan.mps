* Each kind of row and column once. The optimum is -13.5.
NAME          PLAN
ROWS
 N  COST
 L  AT MOST
 G  ATLEAST
 E  EQUAL
 L  HIGH
 G  LOW
 L  LOOSE
COLUMNS
    A         COST                -1   AT MOST              2
    B         COST                 1   ATLEAST              1
    C         COST                 1   EQUAL                1
    D D       COST                -1   HIGH                 1
    E         COST                 1   LOW                  1
    BOXED     COST                -1   LOOSE                1
    FIXED     COST                -1   LOOSE                1
    IDLE      COST                 0
    COSTLY    COST                 1   LOOSE                1
    CAPPED    COST                -1   LOOSE                1
RHS
    RHS       AT MOST              3   ATLEAST              2
    RHS       EQUAL                3   HIGH                 9
    RHS       LOW                  4   LOOSE              100
RANGES
    RNG       HIGH                 2   LOW                  2
BOUNDS
 UP BND       BOXED                7
 FX BND       FIXED                2
 FR BND       IDLE
 MI BND       CAPPED
 UP BND       CAPPED               3
ENDATA
