NAME          PLAN FREE
 XU A         ATMOST
 XL B         ATLEAST
 XL C         EQUAL
 XU DD        HIGH
 XL E         LOW
 UL BOXED     _dummy_
 UL CAPPED    _dummy_
ENDATA
