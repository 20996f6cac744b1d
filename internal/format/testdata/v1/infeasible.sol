Model status
Infeasible

# Primal solution values
None

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None

# Certificate
parplex-solution 1
Farkas ray
# Rows 6
AT_MOST -0.5
ATLEAST 1
EQUAL 1
HIGH -1
LOW 1
LOOSE 0
# End
