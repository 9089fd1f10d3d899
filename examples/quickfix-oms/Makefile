# `make OUT=/some/folder` builds outside this one.
OUT ?= build

# QuickFIX 1.15 has exception specifications, which C++14 deprecates and C++17 removes.
$(OUT)/oms: main.cpp $(wildcard *.h)
	mkdir -p $(OUT)
	$(CXX) -std=c++14 -Wall -Wextra -Wno-deprecated $(CXXFLAGS) -o $@ main.cpp $(LDFLAGS) -lquickfix -pthread
