# One timing program per library. scripts/bench runs this, after cargo.
TARGET ?= ../../target
BIN := $(TARGET)/bench/bin
FLAGS := -O2 -g -Wall -Wextra -Werror
COMMON := $(BIN)/driver.o $(BIN)/matrix.o $(BIN)/support.o

all: $(BIN)/ours $(BIN)/sparse $(BIN)/flint $(BIN)/pari $(BIN)/ntl $(BIN)/fplll $(BIN)/grid

$(BIN)/%.o: %.c driver.h host.h matrix.h support.h
	mkdir -p $(BIN)
	$(CC) $(FLAGS) -D_GNU_SOURCE -I../../include -c $< -o $@

$(BIN)/ours.o $(BIN)/sparse.o: ../../include/hermite.h

# The link to the library under its SONAME lets a later cargo build take effect at once.
$(BIN)/ours: $(COMMON) $(BIN)/ours.o $(BIN)/host.o
	ln -sf ../../release/libhermite.so $(BIN)/libhermite.so.0
	$(CC) $^ -o $@ -L$(TARGET)/release -Wl,-rpath,'$$ORIGIN' -lhermite -lgmp -ldl -lm

$(BIN)/flint: $(COMMON) $(BIN)/flint.o
	$(CC) $^ -o $@ -lgmp -ldl -lm

$(BIN)/pari.o: pari_matrix.h

$(BIN)/pari: $(COMMON) $(BIN)/pari.o
	$(CC) $^ -o $@ -lpari -lgmp -lm

$(BIN)/ntl: ntl.cpp $(COMMON)
	$(CXX) $(FLAGS) $^ -o $@ -lntl -lgmp -pthread

$(BIN)/grid: $(wildcard grid/*.[ch]) pari_matrix.h $(BIN)/matrix.o $(BIN)/support.o | $(BIN)/ours
	$(CC) $(FLAGS) -D_GNU_SOURCE -I../../include $(filter %.c %.o,$^) -o $@ \
		-L$(TARGET)/release -Wl,-rpath,'$$ORIGIN' -lhermite -lpari -lgmp -ldl -lm

$(BIN)/sparse: $(BIN)/sparse.o $(BIN)/matrix.o $(BIN)/support.o | $(BIN)/ours
	$(CC) $^ -o $@ -L$(TARGET)/release -Wl,-rpath,'$$ORIGIN' -lhermite -lgmp -lm

# It takes minutes to compile, so the section that needs it asks for it. LinBox is a library of
# templates, and is tuned for the machine that they are compiled on. GCC 12 then warns about
# the values that its own AVX-512 headers leave undefined on purpose.
$(BIN)/linbox: linbox.cpp
	$(CXX) -std=c++17 $(filter-out -g,$(FLAGS)) -DNDEBUG -DDISABLE_COMMENTATOR -march=native \
		-Wno-maybe-uninitialized -Wno-uninitialized $< -o $@ \
		-pthread -llinbox-1.7.0 -lntl -lblas -llapack -lgivaro -lgmpxx -lgmp

$(BIN)/fplll: fplll.cpp $(COMMON)
	$(CXX) $(FLAGS) $^ -o $@ -lfplll -lmpfr -lgmp -pthread

.PHONY: all
