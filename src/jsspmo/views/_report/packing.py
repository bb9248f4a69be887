"""Long lists of whole numbers, made small. `inflated` in shop.js unpacks them."""

import base64
import zlib

import numpy as np

from jsspmo._support.numbers import Floats, Integers


def packed(counts: Floats | Integers) -> str:
    """As planes of bytes, deflated to two or so each."""
    used = (int(counts.max(initial=0)).bit_length() + 7) // 8
    planes = counts.astype("<u8").view(np.uint8).reshape(-1, 8).T[:used]
    return base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
