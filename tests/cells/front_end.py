"""Starts the installed kernel with Jupyter's own client, and relays messages as JSON lines."""

import io
import json
import sys

import zmq
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

manager, client = start_new_kernel(kernel_name="lpdl", cwd=sys.argv[1])
# Some releases of the client have asynchronous sockets, so these are blocking views of them.
sockets = {
    name: zmq.Socket.shadow(getattr(client, f"{name}_channel").socket.underlying)
    for name in ("shell", "control", "iopub", "stdin")
}
# It does not wait for echoes.
hasty_heart = zmq.Context.instance().socket(zmq.DEALER)
hasty_heart.setsockopt(zmq.LINGER, 0)
hasty_heart.set_hwm(0)
hasty_heart.connect(f"tcp://{manager.ip}:{manager.hb_port}")


def tell(channel: str, kind: str, parent: str, content: object) -> None:
    print(json.dumps({"channel": channel, "type": kind, "parent": parent, "content": content}, default=str), flush=True)


def obey(order: dict) -> None:
    channel, kind, name = order["channel"], order["type"], order["id"]
    if channel == "hb" and "times" in order:
        for _ in range(order["times"]):
            hasty_heart.send_multipart([b"", kind.encode()])
        tell("hb", kind, name, {})
    elif channel == "hb":
        socket = zmq.Context.instance().socket(zmq.REQ)
        socket.connect(f"tcp://{manager.ip}:{manager.hb_port}")
        socket.send(kind.encode())
        tell("hb", socket.recv().decode(), name, {})
    elif channel == "manager":
        getattr(manager, kind)(**order["content"])
        tell("manager", kind, name, {})
    else:
        signer = Session(key=order["key"].encode()) if "key" in order else client.session
        message = signer.msg(kind, order["content"])
        message["header"]["msg_id"] = name
        frames = signer.serialize(message)
        for _ in range(order.get("times", 1)):
            sockets[channel].send_multipart(frames)


def relay() -> None:
    orders = io.FileIO(0)
    poller = zmq.Poller()
    poller.register(0, zmq.POLLIN)
    for socket in sockets.values():
        poller.register(socket, zmq.POLLIN)
    while True:
        ready = dict(poller.poll())
        for name, socket in sockets.items():
            if socket in ready:
                _, message = client.session.recv(socket)
                tell(name, message["msg_type"], message["parent_header"].get("msg_id", ""), message["content"])
        if 0 in ready:
            line = orders.readline()
            if not line:
                return
            obey(json.loads(line))


try:
    relay()
    tell("manager", "exit", "", {"code": manager.provisioner.process.wait(10)})
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
