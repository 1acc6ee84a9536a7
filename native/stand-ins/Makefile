# Builds the two stand-ins for radios. Needs g++, libsoapysdr-dev and libhackrf-dev.
OUT ?= ../target/stand-ins
FLAGS = -O2 -fPIC -shared -pthread -Wall -Wextra -Werror

all: $(OUT)/modules/libstandin.so $(OUT)/libhackrf.so

$(OUT)/modules/libstandin.so: timed_radio.cpp $(wildcard *.hpp)
	mkdir -p $(@D)
	$(CXX) -std=c++17 $(FLAGS) -fcx-limited-range -Wno-unused-parameter -o $@ $< -lSoapySDR

$(OUT)/libhackrf.so: hackrf.c
	mkdir -p $(@D)
	$(CC) -std=gnu11 $(FLAGS) -Wno-unused-parameter -o $@ $<
