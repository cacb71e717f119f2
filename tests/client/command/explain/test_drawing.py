"""trawl explain --dot, as Graphviz itself reads it."""
import json
import subprocess

from harness import complaint, output, write

TEXTBOOK = ["-e", "he", "-e", "she", "-e", "his", "-e", "hers"]


def graphviz(language, *arguments):
    source = output("explain", "--dot", *arguments, status=0)
    done = subprocess.run(["dot", "-T" + language], input=source, capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout


def drawn(*arguments):
    """The lines in each state, the goto edges and the failure links."""
    graph = json.loads(graphviz("json", *arguments))

    def lines(item):
        return [step["text"] for step in item.get("_ldraw_", []) if step["op"] == "T"]

    states = {node["_gvid"]: lines(node) or [""] for node in graph["objects"] if "pos" in node}
    edges = [(states[edge["tail"]][0], *lines(edge), states[edge["head"]][0], edge.get("style"))
             for edge in graph["edges"]]
    return (list(states.values()), {edge[:-1] for edge in edges if edge[-1] != "dashed"},
            {edge[:-1] for edge in edges if edge[-1] == "dashed"})


def test_the_textbook_automaton():
    states, gotos, failures = drawn(*TEXTBOOK)
    prefixes = ["h", "he", "her", "hers", "hi", "his", "s", "sh", "she"]
    assert gotos == {(prefix[:-1], prefix[-1], prefix) for prefix in prefixes}
    assert failures == {("sh", "h"), ("she", "he"), ("his", "s"), ("hers", "s")}
    assert sorted(state for state in states if len(state) > 1) == [
        ["he", "#0"], ["hers", "#3"], ["his", "#2"], ["she", "#1 #0"]]


def test_patterns_stay_text():
    states = drawn("--hex", "-e", b'"];\\N&lt;\0\n\xff'.hex())[0]
    assert [r'"];\\N&lt;\x00\n\xff', "#0"] in states and len(states) == 13


def test_each_case_mode_has_its_own_automaton():
    write("list.csv", b"pattern,case\nAb,exact\nAb,ascii\n")
    assert sorted(drawn("-f", "list.csv")[0]) == [[""], [""], ["A"], ["Ab", "#0"], ["a"],
                                                  ["ab", "#1"]]


def test_the_limit():
    assert output("explain", "--dot", "-e", "a" * 499).count(b"dashed") == 498
    assert "501 states; the limit for a drawing is 500" in complaint("explain", "--dot", "-e",
                                                                     "a" * 500)
