"""The compose file and the Kubernetes manifests, as far as they can be tried without a cluster."""
import http.client
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import yaml

from support.postgres import PASSWORD, Postgres
from support.trawld import BIN, PATIENCE, Trawld, run_trawld, wait_until

TOP = Path(__file__).resolve().parents[2]
DOCKER = TOP / "docker"
IMAGE_VARIABLES = dict(re.findall(r"(TRAWLD_\w+)=(\S+)", (DOCKER / "Dockerfile").read_text()))

OBJECTS = {each["kind"]: each for each in
           (yaml.safe_load(path.read_text()) for path in DOCKER.glob("kubernetes/*.yaml"))}
POD = OBJECTS["Deployment"]["spec"]["template"]
(CONTAINER,) = POD["spec"]["containers"]
FLAGS = dict(argument[2:].split("=") for argument in CONTAINER["args"])

DATABASE = {each["kind"]: each for each in
            yaml.safe_load_all((DOCKER / "kubernetes/database/postgres.yaml").read_text())}
DATABASE_PATCH = yaml.safe_load((DOCKER / "kubernetes/database/deployment-patch.yaml").read_text())
TOKEN = "0123456789abcdef"


@pytest.fixture(scope="module")
def database():
    with Postgres() as running:
        yield running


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
    patch = {"apiVersion": "v1", "kind": "Pod", "spec": DATABASE_PATCH["spec"]["template"]["spec"]}
    ((line, message),) = type_errors([misspelt, patch, *OBJECTS.values(), *DATABASE.values()],
                                     tmp_path)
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
             [("grpc", "listen"), ("http", "http-listen"), ("health", "health-listen"),
              ("metrics", "metrics-listen")]}
    assert {port["name"]: port["containerPort"] for port in CONTAINER["ports"]} == ports
    probed = [CONTAINER[f"{kind}Probe"]["grpc"]["port"]
              for kind in ("startup", "readiness", "liveness")]
    assert probed == [ports["health"], ports["grpc"], ports["grpc"]]
    published = {each["targetPort"]: each["port"] for each in OBJECTS["Service"]["spec"]["ports"]}
    assert published == {"grpc": ports["grpc"], "http": ports["http"]}
    assert POD["metadata"]["annotations"]["prometheus.io/port"] == str(ports["metrics"])


def test_a_drain_ends_before_the_pod_is_killed():
    drain = int(FLAGS["drain-delay"]) + int(FLAGS["drain-timeout"])
    assert drain < POD["spec"]["terminationGracePeriodSeconds"]


def test_the_buffers_hold_four_messages():
    message, buffers = (int(FLAGS[flag].removesuffix("M"))
                        for flag in ("max-message-bytes", "max-buffer-memory"))
    assert buffers >= 4 * message


@pytest.mark.parametrize("variables, arguments, expected", [
    ({}, ["--insecure"], "0.0.0.0:7480"),
    ({"TRAWLD_HTTP_LISTEN": ""}, [], ""),
    ({}, ["--listen", "127.0.0.1:7411"], ""),
    ({}, ["--listen=unix:/run/a b"], ""),
    ({"TRAWLD_LISTEN": "127.0.0.1:7411"}, [], ""),
    ({"TRAWLD_HTTP_LISTEN": ":80"}, ["--listen", ":81"], ":80")])
def test_the_image_serves_http_beside_its_own_address(tmp_path, variables, arguments, expected):
    (tmp_path / "trawld").write_text('#!/bin/sh\nprintf "%s\\n" "$TRAWLD_HTTP_LISTEN" "$@"\n')
    (tmp_path / "trawld").chmod(0o755)
    result = run(DOCKER / "entrypoint.sh", *arguments,
                 env={**IMAGE_VARIABLES, **variables, "PATH": tmp_path})
    assert result.stdout.splitlines() == [expected, *arguments]


def trawld(root, variables, arguments):
    """Starts it with its paths moved under `root` and its ports free ones."""
    def moved(setting):
        setting = re.sub(r"(^|=)/", rf"\1{root}/", setting)
        return re.sub(r"[\d.]+:\d+$", "127.0.0.1:0", setting)

    variables = {**IMAGE_VARIABLES, "TRAWLD_HTTP_LISTEN": "0.0.0.0:7480", **variables}
    environment = {name: moved(value) for name, value in variables.items()}
    known = run_trawld("--help").stdout.split()
    for name in environment.keys() - {"PGPASSWORD"}:
        assert name.replace("TRAWLD_", "--").replace("_", "-").lower() in known
    return Trawld(*map(moved, arguments), listen=None, env=environment)


def count_secrets(server, *options):
    return run(BIN / "trawl", "scan", "--server", server.address, "--set", "secrets", "--count",
               *options, input="aws_secret_access_key = 1\n")


def http_status(server, host, **headers):
    connection = http.client.HTTPConnection(server.http_address, timeout=PATIENCE)
    connection.request("GET", "/v1/sets", headers={"Host": f"{host}:7480", **headers})
    with connection.getresponse() as reply:
        return reply.status


def moved_to(database, url, host):
    """The same URL, with the test's server and database in place of that host's `trawl`."""
    assert url.endswith(f"@{host}/trawl")
    return url.replace(f"@{host}/trawl", f"@{database.host}:{database.port}/{database.database}")


def check_that_sets_are_shared(one, other, *options):
    put = run(BIN / "trawl", "sets", "put", "shared", "-e", "key", "--server", one.address,
              *options)
    assert put.returncode == 0, put.stderr
    wait_until(lambda: run(BIN / "trawl", "scan", "--set", "shared", "--server", other.address,
                           *options, input="a key").returncode == 0)


def mount(folder, files):
    """Lays files out as the kubelet does: behind a link that it can swap."""
    (folder / "..1").mkdir(parents=True)
    (folder / "..data").symlink_to("..1")
    for name, text in files.items():
        (folder / "..1" / name).write_text(text)
        (folder / name).symlink_to(f"..data/{name}")


def pod(root, more_variables=()):
    """With its volumes, in the namespace `shop`. The file `token` has an admin's."""
    contents = {OBJECTS["ConfigMap"]["metadata"]["name"]: OBJECTS["ConfigMap"]["data"],
                "trawl-tokens": {"tokens": f"admin {TOKEN}\n"}}
    volumes = {volume["name"]: volume for volume in POD["spec"]["volumes"]}
    for each in CONTAINER["volumeMounts"]:
        volume = volumes[each["name"]]
        name = volume["secret"]["secretName"] if "secret" in volume else volume["configMap"]["name"]
        mount(root / each["mountPath"][1:], contents[name])
    (root / "token").write_text(TOKEN)
    variables = {each["name"]: each.get("value") for each in CONTAINER["env"]}
    del variables["NAMESPACE"]
    arguments = [argument.replace("$(NAMESPACE)", "shop") for argument in CONTAINER["args"]]
    return trawld(root, variables | dict(more_variables), [*arguments, "--drain-delay=0"])


def test_the_pod_serves_its_config_map_to_holders_of_a_token(tmp_path):
    service = OBJECTS["Service"]["metadata"]["name"]
    with pod(tmp_path) as server:
        assert count_secrets(server, "--token-file", tmp_path / "token").stdout == "1\n"
        assert count_secrets(server).returncode == 2
        assert run(BIN / "trawl", "health", "--server", server.address).returncode == 0  # a probe
        for host in service, f"{service}.shop", f"{service}.shop.svc.cluster.local":
            assert http_status(server, host, Authorization=f"Bearer {TOKEN}") == 200
        assert http_status(server, service) == 401
    assert not (tmp_path / "var").exists()


def test_patched_pods_share_a_catalog(tmp_path, database):
    (patch,) = DATABASE_PATCH["spec"]["template"]["spec"]["containers"]
    assert patch["name"] == CONTAINER["name"]
    postgres = DATABASE["StatefulSet"]["spec"]["template"]
    assert DATABASE["Service"]["spec"]["selector"] == postgres["metadata"]["labels"]
    ours, theirs = ({each["name"]: each.get("value") or each["valueFrom"] for each in one["env"]}
                    for one in (patch, *postgres["spec"]["containers"]))
    assert ours["PGPASSWORD"] == theirs["POSTGRES_PASSWORD"]
    assert theirs["POSTGRES_USER"] == theirs["POSTGRES_DB"] == "trawl"
    database.clear()
    url = moved_to(database, ours["TRAWLD_DATABASE"], DATABASE["Service"]["metadata"]["name"])
    variables = {"TRAWLD_DATABASE": url, "PGPASSWORD": PASSWORD}
    with pod(tmp_path / "1", variables) as one, pod(tmp_path / "2", variables) as other:
        check_that_sets_are_shared(one, other, "--token-file", tmp_path / "1/token")


def compose_services(name):
    """As Compose reads them, with its variables filled in."""
    checked = run("docker-compose", "--file", DOCKER / name, "config",
                  env={**os.environ, "TRAWL_DATABASE_PASSWORD": PASSWORD})
    assert checked.returncode == 0, checked.stderr
    services = yaml.safe_load((DOCKER / name).read_text())["services"]
    for service, read in yaml.safe_load(checked.stdout)["services"].items():
        services[service]["environment"] = read["environment"]
    published = [port for service in services.values() for port in service.get("ports", [])]
    assert all(port.startswith("127.0.0.1:") for port in published)
    assert len({port.split(":")[1] for port in published}) == len(published)
    return services


def test_the_compose_file_is_valid_and_serves_its_folder(tmp_path):
    service = compose_services("compose.yaml")["trawl"]
    for source, target, *_ in (volume.split(":") for volume in service["volumes"]):
        place = tmp_path / target[1:]
        place.parent.mkdir(parents=True)
        if source.startswith("."):
            place.symlink_to(DOCKER / source)
        else:
            place.mkdir()
    assert "127.0.0.1:7480:7480" in service["ports"]
    with trawld(tmp_path, service["environment"], []) as server:
        assert count_secrets(server).stdout == "1\n"
        assert [http_status(server, host) for host in ("localhost", "trawl")] == [200, 200]


def test_the_compose_fleet_shares_a_catalog(tmp_path, database):
    services = compose_services("compose.fleet.yaml")
    assert services["database"]["environment"] == {
        "POSTGRES_USER": "trawl", "POSTGRES_DB": "trawl", "POSTGRES_PASSWORD": PASSWORD}
    database.clear()

    def replica(name):
        variables = services[name]["environment"]
        url = moved_to(database, variables["TRAWLD_DATABASE"], "database")
        return trawld(tmp_path, variables | {"TRAWLD_DATABASE": url}, [])

    with replica("trawl-1") as one, replica("trawl-3") as other:
        check_that_sets_are_shared(one, other)
        assert http_status(other, "trawl-3") == 200
