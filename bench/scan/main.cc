#include "cliffs.h"
#include "contests.h"
#include "report.h"

#include <charconv>
#include <deque>
#include <fstream>
#include <iostream>

namespace bench {
namespace {

constexpr const char *USAGE = R"(Usage: trawl-bench --workloads=DIR [OPTION]...
Measures Trawl beside Hyperscan, and ends with tables of ratios and targets.
Exits with 1 if the matches of two sides differ or a run fails.

  --workloads=DIR  a folder with workloads.tsv, a NAME.pat for each list, and the texts
  --cache=DIR      where Hyperscan's databases are kept (default: ~/.cache/trawl/hyperscan)
  --rounds=N       turns that each side takes (default: 3; 1 with --benchmark_repetitions)
  --tables=FILE    also write the tables, which are Markdown, to FILE

Runs are named GROUP/WORKLOAD/SIDE:
  scan, calls-256            trawl, hyperscan             the text whole, or cut into calls
  chunks-8k                  trawl, hyperscan             the text as a stream
  first-mib                  trawl, hyperscan             making a scanner, and its first MiB
  compile                    trawl, hyperscan             time, peak memory and size
  modes                      all, stream, longest, first  the stream has 8 KiB chunks
  hostile                    trawl, automaton             workloads named hostile-*
  word, unicode, loose,      with, without                some workloads each; for domain,
  loose-unicode, domain,                                  `without` is Hyperscan
  json, except
  cliff                      1x, 100x                     made-up lists of two sizes
  scale                      1x, 10x                      hashes-1m

Example: trawl-bench --workloads=build/workloads/field --benchmark_filter=^scan/yara

Google Benchmark's options:
)";

struct Settings {
    std::string workloads;
    std::string cache;
    std::string tables;
    int rounds = 3;
    bool console = true;                // standard output is for people, not JSON or CSV
    std::vector<std::string> passed_on; // to Google Benchmark
};

std::string default_cache() {
    if (const char *cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache != '\0')
        return std::string(cache) + "/trawl/hyperscan";
    const char *home = std::getenv("HOME");
    return std::string(home != nullptr ? home : ".") + "/.cache/trawl/hyperscan";
}

int parse_rounds(const std::string &text) {
    int rounds = 0;
    const char *end = text.data() + text.size();
    if (std::from_chars(text.data(), end, rounds).ptr != end || rounds < 1 || rounds > 1000)
        throw std::runtime_error("--rounds must be from 1 to 1000, not \"" + text + "\"");
    return rounds;
}

Settings parse_arguments(int argc, char **argv) {
    Settings settings;
    settings.cache = default_cache();
    settings.passed_on = {argv[0]};
    std::string rounds;
    const std::map<std::string, std::string *> own{{"--workloads", &settings.workloads},
                                                   {"--cache", &settings.cache},
                                                   {"--tables", &settings.tables},
                                                   {"--rounds", &rounds}};
    for (int i = 1; i < argc; i++) {
        const std::string argument = argv[i];
        const std::string flag = argument.substr(0, argument.find('='));
        if (!own.contains(flag))
            settings.passed_on.push_back(argument);
        else if (flag != argument)
            *own.at(flag) = argument.substr(flag.size() + 1);
        else if (++i < argc)
            *own.at(flag) = argv[i];
        else
            throw std::runtime_error(flag + " needs a value");
        if (flag == "--benchmark_repetitions")
            settings.rounds = 1;
        if (flag == "--benchmark_format")
            settings.console = argument.ends_with("=console");
        if (flag == "--benchmark_list_tests")
            rounds = "1";
    }
    if (!rounds.empty())
        settings.rounds = parse_rounds(rounds);
    return settings;
}

void print_help() {
    std::cout << USAGE << std::flush;
    benchmark::PrintDefaultHelp();
}

int measure(const Settings &settings) {
    const std::vector<Workload> workloads = read_workloads(settings.workloads);
    std::deque<Subject> subjects;
    Results results;
    for (const Workload &workload : workloads)
        for (const Contest &contest : contests_for(subjects.emplace_back(workload, settings.cache)))
            register_contest(contest, settings.rounds, results);
    for (const Contest &contest : cliff_contests())
        register_contest(contest, settings.rounds, results);
    const size_t runs = benchmark::RunSpecifiedBenchmarks();
    benchmark::ClearRegisteredBenchmarks();

    const std::string tables = report(workloads, results);
    (settings.console ? std::cout : std::cerr) << tables << std::flush;
    if (!settings.tables.empty() && !(std::ofstream(settings.tables) << tables << std::flush))
        results.failures.push_back("cannot write " + settings.tables);
    for (const std::string &failure : results.failures)
        std::cerr << "trawl-bench: " << failure << '\n';
    return runs > 0 && results.failures.empty() ? 0 : 1;
}

int run(int argc, char **argv) {
    Settings settings = parse_arguments(argc, argv);
    std::vector<char *> arguments;
    for (std::string &argument : settings.passed_on)
        arguments.push_back(argument.data());
    int count = static_cast<int>(arguments.size());
    arguments.push_back(nullptr);
    benchmark::Initialize(&count, arguments.data(), print_help);
    if (benchmark::ReportUnrecognizedArguments(count, arguments.data()))
        return 2;
    if (settings.workloads.empty())
        throw std::runtime_error("--workloads=DIR is required; `./dev bench` builds the folder");
    return measure(settings);
}

} // namespace
} // namespace bench

int main(int argc, char **argv) {
    try {
        return bench::run(argc, argv);
    } catch (const std::exception &error) {
        std::cerr << "trawl-bench: " << error.what() << '\n';
        return 2;
    }
}
