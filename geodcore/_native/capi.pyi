table: object
POINT_ADDRESS: int
