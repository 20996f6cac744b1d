* Ship flour from three mills to four shops at the least cost. A column is the
* tonnage on one route, and is named by the first letters of its two ends.
NAME          TRANSPORT
ROWS
 N  COST
 L  NORTH
 L  RIVER
 L  HILL
 G  MARKET
 G  STATION
 G  HARBOUR
 G  CAMPUS
COLUMNS
    NOR_MAR   COST                 4   NORTH                1
    NOR_MAR   MARKET               1
    NOR_STA   COST                 7   NORTH                1
    NOR_STA   STATION              1
    NOR_HAR   COST                 9   NORTH                1
    NOR_HAR   HARBOUR              1
    NOR_CAM   COST                 6   NORTH                1
    NOR_CAM   CAMPUS               1
    RIV_MAR   COST                 8   RIVER                1
    RIV_MAR   MARKET               1
    RIV_STA   COST                 3   RIVER                1
    RIV_STA   STATION              1
    RIV_HAR   COST                 5   RIVER                1
    RIV_HAR   HARBOUR              1
    RIV_CAM   COST                 7   RIVER                1
    RIV_CAM   CAMPUS               1
    HIL_MAR   COST                 6   HILL                 1
    HIL_MAR   MARKET               1
    HIL_STA   COST                 8   HILL                 1
    HIL_STA   STATION              1
    HIL_HAR   COST                 4   HILL                 1
    HIL_HAR   HARBOUR              1
    HIL_CAM   COST                10   HILL                 1
    HIL_CAM   CAMPUS               1
RHS
    RHS       NORTH              340
    RHS       RIVER              260
    RHS       HILL               220
    RHS       MARKET             180
    RHS       STATION            210
    RHS       HARBOUR            240
    RHS       CAMPUS             130
BOUNDS
 UP BND       HIL_HAR            150
 UP BND       RIV_STA            190
ENDATA
