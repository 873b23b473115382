"""Reading an exported page without a browser."""

import base64
import json
import re
import zlib

import numpy as np


def contents_of(file):
    return json.loads(re.search(rb'id="contents">(.*?)</script>', file)[1])


def note_of(file):
    return re.search(r'id="note"[^>]*>(.*?)</div>', file.decode())[1]


def payload_of(file, stop):
    lines = re.search(rb'id="runs">(.*?)</script>', file, re.DOTALL)[1].split()

    def piece(line):
        by_place = np.frombuffer(zlib.decompress(base64.b64decode(line[1:])), np.uint8)
        return by_place.reshape(int(line[:1]), -1).T.tobytes()

    return b"".join(piece(lines[number]) for number in stop["pieces"])
