abbrev ( ^ ) = Numbers.power.
