import socket
from contextlib import closing

import pytest

from broadcast import tasks
from broadcast.configuration.new_office import set_up_office
from broadcast.delivery import sftp
from broadcast.models import Destination
from broadcast.pipeline.practice_mode import set_mode
from tests.helpers.folders import collect, delivered, standing_banners
from tests.helpers.sshd import Sshd

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]


@pytest.fixture(scope="module")
def sshd():
    with closing(Sshd()) as server:
        yield server


@pytest.fixture
def remote(office, sshd):
    folder = sshd.new_folder(sshd.root)
    Destination.objects.create(
        office=office,
        kind="sftp",
        host="127.0.0.1",
        port=sshd.port,
        host_key=sshd.host_keys["ed25519"],
        username=sshd.username,
        private_key=sshd.private_key,
        folder=str(folder),
    )
    return folder


@pytest.fixture
def send(office, storm, couriers):
    def send(*names):
        storm.send(office, *names) if names else tasks.sweep()
        couriers()

    return send


def fault(office):
    return standing_banners(office)["undelivered"].text


def test_files_arrive_whole_and_leftovers_go(office, remote, send):
    (remote / ".nwrweb-SGF-0123.part").write_text("half")
    send("tornado")
    assert delivered(office, remote) == [office.messages.get().crs]
    collect(remote)
    send("tornado_update")
    assert delivered(office, remote) == [office.messages.get(collected=None).crs]
    assert (delivered(office), standing_banners(office)) == ([], {})


def test_uncollected_file_is_never_overwritten(office, remote):
    (remote / "a").write_text("theirs")
    with sftp.connected(office.destination) as outlet:
        assert outlet.put("ab", "ours") == "b"
    assert {path.name: path.read_text() for path in remote.iterdir()} == {"a": "theirs", "b": "ours"}


def test_rsa_host_key_and_a_key_with_a_passphrase(office, remote, sshd, send):
    key = sshd.new_key("locked", "ecdsa", "a passphrase")[0].replace("\n", "\r\n")
    known_host = f"# a comment\nbmh {sshd.host_keys['rsa']}"
    Destination.objects.update(host_key=known_host, private_key=key, password="a passphrase")
    send("tornado")
    assert len(delivered(office, remote)) == 1


def test_server_with_another_host_key_gets_nothing(office, remote, sshd, send):
    Destination.objects.update(host_key=sshd.new_key("stranger")[1])
    send("tornado")
    assert "is not the one that was given" in fault(office)
    assert delivered(office, remote) == []


def test_wrong_password_is_named_but_never_shown(office, remote, send, caplog):
    Destination.objects.update(private_key="", password="not the right one")
    send("tornado")
    assert "refused the user name, password or key" in fault(office)
    assert "not the right one" not in fault(office) + caplog.text


def test_unwritable_folder(office, remote, send):
    remote.chmod(0o500)
    send("tornado")
    assert "Permission denied" in fault(office)


def test_after_an_outage_only_the_present_state_is_sent(office, remote, sshd, send):
    sshd.stop()
    try:
        send("tornado", "tornado_update")
        assert "refused the connection" in fault(office)
    finally:
        sshd.start()
    send()
    [sent] = delivered(office, remote)
    assert (sent.nnn, sent.toned, sent.text) == ("TOR", True, office.messages.get(number=2).crs.text)
    assert standing_banners(office) == {}


def test_hung_server_holds_up_neither_planning_nor_a_neighbour(office, remote, storm, couriers):
    tulsa = set_up_office("TSA")[0]
    tulsa.transmitters.update(fringe=["MOC077"])
    set_mode(tulsa, operational=True, by="tests")
    with socket.create_server(("127.0.0.1", 0)) as silent:
        Destination.objects.update(port=silent.getsockname()[1])
        assert storm.send(office, "tornado", "tornado_update").status == "done"
        assert delivered(tulsa)
        assert standing_banners(office) == {}  # the first attempt has yet to end
    couriers()
    assert fault(office)


def test_hung_server_is_given_up(office, remote, send, monkeypatch):
    monkeypatch.setattr(sftp, "TIMEOUT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        Destination.objects.update(port=silent.getsockname()[1])
        send("tornado")
    assert "127.0.0.1" in fault(office)
