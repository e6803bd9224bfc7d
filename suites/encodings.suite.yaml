description: Sudoku, adder miters and factoring, as written by encodings/make.py
c: 1
files: "encodings/*.cnf"
