#include <ravine/experiments/command_line.hpp>

int main(int argc, char** argv) { return ravine::run_command_line(argc, argv); }
