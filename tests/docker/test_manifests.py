"""The compose file and the Kubernetes manifests, as far as they can be tried without a cluster."""
import json
import re
import subprocess
from pathlib import Path

import yaml

from support.trawld import BIN, Trawld, run_trawld

TOP = Path(__file__).resolve().parents[2]
DOCKER = TOP / "docker"
IMAGE_VARIABLES = dict(re.findall(r"(TRAWLD_\w+)=(\S+)", (DOCKER / "Dockerfile").read_text()))

OBJECTS = {each["kind"]: each for each in
           (yaml.safe_load(path.read_text()) for path in DOCKER.glob("kubernetes/*.yaml"))}
POD = OBJECTS["Deployment"]["spec"]["template"]
(CONTAINER,) = POD["spec"]["containers"]
FLAGS = dict(argument[2:].split("=") for argument in CONTAINER["args"])


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def type_errors(objects, folder):
    """Compiles the objects against the types that are generated from Kubernetes' OpenAPI schema."""
    lines = []
    for number, each in enumerate(objects):
        module = each["apiVersion"] if "/" in each["apiVersion"] else "core/v1"
        path = json.dumps(f"{TOP}/tools/node/node_modules/kubernetes-types/{module}")
        lines.append(f"const o{number}: import({path}).{each['kind']} = {json.dumps(each)};")
    (folder / "objects.ts").write_text("\n".join(lines))
    result = run("tsc", "--noEmit", "--strict", "--skipLibCheck", "--lib", "es5", "objects.ts",
                 cwd=folder)
    assert result.stderr == ""
    return re.findall(r"^objects\.ts\((\d+),\d+\): (.*)", result.stdout, re.M)


def test_objects_fit_the_kubernetes_schema(tmp_path):
    misspelt = {"apiVersion": "v1", "kind": "Service", "spec": {"clusterIp": "None"}}
    ((line, message),) = type_errors([misspelt, *OBJECTS.values()], tmp_path)
    assert line == "1" and "clusterIp" in message


def test_objects_refer_to_each_other():
    labels = POD["metadata"]["labels"]
    assert OBJECTS["Service"]["spec"]["selector"] == labels
    for kind in "Deployment", "PodDisruptionBudget":
        assert OBJECTS[kind]["spec"]["selector"]["matchLabels"] == labels
    target = OBJECTS["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
    assert OBJECTS[target["kind"]]["metadata"]["name"] == target["name"]


def test_ports_are_those_that_trawld_is_given():
    ports = {name: int(FLAGS[flag].split(":")[1]) for name, flag in
             [("grpc", "listen"), ("health", "health-listen"), ("metrics", "metrics-listen")]}
    assert {port["name"]: port["containerPort"] for port in CONTAINER["ports"]} == ports
    for probe in "startupProbe", "readinessProbe", "livenessProbe":
        assert CONTAINER[probe]["grpc"]["port"] == ports["health"]
    (published,) = OBJECTS["Service"]["spec"]["ports"]
    assert ports[published["targetPort"]] == published["port"]
    assert POD["metadata"]["annotations"]["prometheus.io/port"] == str(ports["metrics"])


def test_a_drain_ends_before_the_pod_is_killed():
    drain = int(FLAGS["drain-delay"]) + int(FLAGS["drain-timeout"])
    assert drain < POD["spec"]["terminationGracePeriodSeconds"]


def trawld(root, variables, arguments):
    """Starts it with its paths moved under `root` and its ports free ones."""
    def moved(setting):
        setting = re.sub(r"(^|=)/", rf"\1{root}/", setting)
        return re.sub(r"[\d.]+:\d+$", "127.0.0.1:0", setting)

    environment = {name: moved(value) for name, value in {**IMAGE_VARIABLES, **variables}.items()}
    known = run_trawld("--help").stdout.split()
    for name in environment:
        assert name.replace("TRAWLD_", "--").replace("_", "-").lower() in known
    return Trawld(*map(moved, arguments), listen=None, env=environment)


def count_secrets(server, *options):
    return run(BIN / "trawl", "scan", "--server", server.address, "--set", "secrets", "--count",
               *options, input="aws_secret_access_key = 1\n")


def mount(folder, files):
    """Lays files out as the kubelet does: behind a link that it can swap."""
    (folder / "..1").mkdir(parents=True)
    (folder / "..data").symlink_to("..1")
    for name, text in files.items():
        (folder / "..1" / name).write_text(text)
        (folder / name).symlink_to(f"..data/{name}")


def test_the_pod_serves_its_config_map_to_holders_of_a_token(tmp_path):
    contents = {OBJECTS["ConfigMap"]["metadata"]["name"]: OBJECTS["ConfigMap"]["data"],
                "trawl-tokens": {"tokens": "scan 0123456789abcdef\n"}}
    volumes = {volume["name"]: volume for volume in POD["spec"]["volumes"]}
    for each in CONTAINER["volumeMounts"]:
        volume = volumes[each["name"]]
        name = volume["secret"]["secretName"] if "secret" in volume else volume["configMap"]["name"]
        mount(tmp_path / each["mountPath"][1:], contents[name])
    (tmp_path / "token").write_text("0123456789abcdef\n")
    variables = {each["name"]: each["value"] for each in CONTAINER["env"]}
    with trawld(tmp_path, variables, [*CONTAINER["args"], "--drain-delay=0"]) as server:
        assert count_secrets(server, "--token-file", tmp_path / "token").stdout == "1\n"
        assert count_secrets(server).returncode == 2
    assert not (tmp_path / "var").exists()


def test_the_compose_file_is_valid_and_serves_its_folder(tmp_path):
    checked = run("docker-compose", "--file", DOCKER / "compose.yaml", "config", "--quiet")
    assert checked.returncode == 0, checked.stderr
    service = yaml.safe_load((DOCKER / "compose.yaml").read_text())["services"]["trawl"]
    for source, target, *_ in (volume.split(":") for volume in service["volumes"]):
        place = tmp_path / target[1:]
        place.parent.mkdir(parents=True)
        if source.startswith("."):
            place.symlink_to(DOCKER / source)
        else:
            place.mkdir()
    assert all(port.startswith("127.0.0.1:") for port in service["ports"])
    with trawld(tmp_path, service["environment"], []) as server:
        assert count_secrets(server).stdout == "1\n"
