"""Drives Gurux's DLMS client through its public API: a JSON session a line in, its results out."""

import contextlib
import io
import json
import socket
import sys
import traceback

from gurux_dlms import GXByteBuffer, GXDateTime, GXDLMSAccessItem, GXReplyData
from gurux_dlms.ecdsa.GXPrivateKey import GXPrivateKey
from gurux_dlms.ecdsa.GXPublicKey import GXPublicKey
from gurux_dlms.enums import (
    AccessServiceCommandType,
    Authentication,
    Conformance,
    DataType,
    InterfaceType,
    ObjectType,
    Security,
)
from gurux_dlms.objects import GXDLMSSecuritySetup
from gurux_dlms.objects.enums import GlobalKeyType, SecuritySuite
from gurux_dlms.secure import GXDLMSSecureClient

TIMEOUT_SECONDS = 20
KEY_TYPES = {"ek": GlobalKeyType.UNICAST_ENCRYPTION, "ak": GlobalKeyType.AUTHENTICATION}


def configure(settings):
    hdlc = settings["framing"] == "hdlc"
    client = GXDLMSSecureClient(True, settings["client"], settings["server"])
    client.interfaceType = InterfaceType.HDLC if hdlc else InterfaceType.WRAPPER
    client.authentication = Authentication(settings["mechanism"])
    client.maxReceivePDUSize = settings.get("maxPduSize", 1024)
    client.increaseInvocationCounterForGMacAuthentication = True
    for name in settings.get("conformance", []):
        client.proposedConformance |= Conformance[name]
    if "secret" in settings:
        client.password = bytearray.fromhex(settings["secret"])

    cipher = client.ciphering
    cipher.securitySuite = SecuritySuite(settings["suite"])
    cipher.security = Security(settings["securityBits"])
    cipher.invocationCounter = 1
    for name, value in settings["ciphering"].items():
        setattr(cipher, name, bytearray.fromhex(value))
    if "signingKey" in settings:
        meter_key = GXPublicKey.fromRawBytes(bytearray.fromhex("04" + settings["meterPublicKey"]))
        own_key = GXPrivateKey.fromRawBytes(bytearray.fromhex(settings["signingKey"]))
        cipher.signingKeyPair = (meter_key, own_key)
    return client


def plain(value):
    if isinstance(value, (bytes, bytearray)):
        return value.hex().upper()
    if isinstance(value, (list, tuple)):
        return [plain(member) for member in value]
    return str(value) if isinstance(value, GXDateTime) else value


class Session:
    def __init__(self, client, connection):
        self.client = client
        self.connection = connection
        self.unread = GXByteBuffer()

    def receive(self, reply):
        while self.unread.available() == 0 or not self.client.getData(self.unread, reply):
            chunk = self.connection.recv(65536)
            if not chunk:
                raise ConnectionError("the meter hung up")
            self.unread.set(chunk)
        self.unread.trim()
        if reply.error:
            raise RuntimeError(reply.getErrorMessage())

    def exchange(self, frames):
        reply = GXReplyData()
        for frame in frames if isinstance(frames, list) else [frames]:
            reply.clear()
            self.connection.sendall(frame)
            self.receive(reply)
            while reply.isMoreData():
                self.connection.sendall(self.client.receiverReady(reply))
                self.receive(reply)
        return reply

    def open(self):
        client = self.client
        if client.interfaceType == InterfaceType.HDLC:
            client.parseUAResponse(self.exchange(client.snrmRequest()).data)
        client.parseAareResponse(self.exchange(client.aarqRequest()).data)
        if client.authentication > Authentication.LOW:
            answer = self.exchange(client.getApplicationAssociationRequest())
            client.parseApplicationAssociationResponse(answer.data)

    def close(self):
        self.exchange(self.client.releaseRequest() or [])
        if self.client.interfaceType == InterfaceType.HDLC:
            self.exchange(self.client.disconnectRequest() or [])

    def target(self, reference):
        found = self.client.createObject(ObjectType(reference["classId"]))
        found.logicalName = reference["obis"].replace("-", ".").replace(":", ".")
        return found

    def get(self, reference):
        return self.exchange(self.client.read(self.target(reference), reference["attribute"])).value

    def get_list(self, references):
        pairs = [(self.target(one), one["attribute"]) for one in references]
        return [value for frames in self.client.readList(pairs) for value in self.exchange(frames).value]

    def access(self, references):
        command = AccessServiceCommandType.GET
        items = [GXDLMSAccessItem(command, self.target(one), one["attribute"]) for one in references]
        self.client.parseAccessResponse(items, self.exchange(self.client.accessRequest(None, items)).data)
        return [item.target.value for item in items]

    def set_bytes(self, reference, value):
        target = self.target(reference)
        target.value = bytearray.fromhex(value)
        target.setDataType(reference["attribute"], DataType.OCTET_STRING)
        self.exchange(self.client.write(target, reference["attribute"]))

    def list_objects(self):
        objects = self.client.parseObjects(self.exchange(self.client.getObjectsRequest()).data)
        return [one.logicalName for one in objects]

    def read_entries(self, reference, first, count):
        return self.exchange(self.client.readRowsByEntry(self.target(reference), first, count)).value

    def transfer_keys(self, kek, keys):
        pairs = [(KEY_TYPES[name], bytearray.fromhex(key)) for name, key in keys.items()]
        setup = GXDLMSSecuritySetup()
        self.exchange(setup.globalKeyTransfer(self.client, bytearray.fromhex(kek), pairs))


def read_push(client, frames):
    reply, notification = GXReplyData(), GXReplyData()
    client.getData(GXByteBuffer(bytearray.fromhex(frames)), reply, notification)
    return notification.value or reply.value


def run(settings):
    client = configure(settings)
    if "push" in settings:
        return [read_push(client, settings["push"])]
    with socket.create_connection(("127.0.0.1", settings["port"]), TIMEOUT_SECONDS) as connection:
        session = Session(client, connection)
        session.open()
        results = [getattr(session, name)(*arguments) for name, *arguments in settings["steps"]]
        if settings.get("release", True):
            session.close()
        return results


for line in sys.stdin:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            answer = json.dumps({"results": plain(run(json.loads(line)))})
    except Exception:
        answer = json.dumps({"error": traceback.format_exc(limit=-3)})
    print(answer, flush=True)
