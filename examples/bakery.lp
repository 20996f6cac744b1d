\ How many trays of each product should a bakery make in a day?
\ The dual of a row is what one more unit of that resource is worth.
Maximize
 profit: 30 bread + 48 croissants + 60 cakes + 22 rolls
Subject To
 flour_kg:    6 bread + 3 croissants + 2 cakes + 4 rolls <= 240
 butter_kg:   2 croissants + 2 cakes + 0.5 rolls <= 50
 oven_min:    20 bread + 10 croissants + 30 cakes + 10 rolls <= 960
 labour_min:  10 bread + 40 croissants + 40 cakes + 15 rolls <= 1440
 staples:     bread + rolls >= 20
Bounds
 cakes <= 12
 rolls >= 4
End
