Model status
Unbounded

# Primal solution values
Feasible
Objective 1
# Columns 10
A 1.5
B 2
C 3
D_D 9
E 4
BOXED 7
FIXED 2
IDLE 0
COSTLY 0
CAPPED 3
# Rows 6
AT_MOST 3
ATLEAST 2
EQUAL 3
HIGH 9
LOW 4
LOOSE 12

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None

# Certificate
parplex-solution 1
Unbounded ray
# Columns 10
A 0
B 0
C 0
D_D 0
E 0
BOXED -1
FIXED -1
IDLE 0
COSTLY 1
CAPPED -1
# End
