Model status
Optimal

# Primal solution values
Feasible
Objective -13.5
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
Feasible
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
# Rows 6
AT_MOST -0.5
ATLEAST 1
EQUAL 1
HIGH -1
LOW 1
LOOSE 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 10
A 1
B 1
C 1
D_D 1
E 1
BOXED 2
FIXED 0
IDLE 3
COSTLY 0
CAPPED 2
# Rows 6
AT_MOST 2
ATLEAST 0
EQUAL 0
HIGH 2
LOW 0
LOOSE 1

# Certificate
parplex-solution 1
# End
