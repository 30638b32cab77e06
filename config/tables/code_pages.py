"""Tells which Windows code page a text is in, by whether its words come out as words. Figures are alike in all."""

import re

_LATIN = ("cp1252", "cp1250")
_COMMONEST = {"cp1251": "оеаинтсрвлкіыя", "cp1253": "αάοόιίεέτσςνηήυύρπκμλ"}
_SIGNS = "°²³·×–—\u2018’“”„«»…€£§±µ№½¼¾ºª\xa0"
_WORD = re.compile(r"[^\W\d_²³½¼¾ºªµ]+")
_SIGN_IN_A_WORD = re.compile(r"[³£½¼¾±§º][^\W\d_]{2}|[^\W\d_]{2}[³£½¼¾±§]")


def code_page_of(raw: bytes) -> str | None:
    """None where no page is plainly right. `raw` is the lines that are not ASCII."""
    texts = {page: text for page in (*_LATIN, *_COMMONEST) if (text := _as_words(raw, page))}
    if latin := next((page for page in _LATIN if page in texts), None):
        return latin
    shares = {page: _share(text.lower(), _COMMONEST[page]) for page, text in texts.items()}
    *_, second, best = sorted([0.0, 0.0, *shares.values()])
    return max(shares, key=shares.__getitem__) if best >= 0.5 and best - second >= 0.15 else None


def _as_words(raw: bytes, page: str) -> str | None:
    try:
        text = raw.decode(page)
    except UnicodeDecodeError:
        return None
    if _SIGN_IN_A_WORD.search(text) or not all(each.isascii() or each.isalpha() or each in _SIGNS for each in text):
        return None
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    if not all(word.isupper() or word[1:] == word[1:].lower() for word in words):
        return None
    plain = [sum(map(str.isascii, word)) for word in words]
    if page in _LATIN:  # An accent stands among plain letters; another alphabet has none.
        return text if not words or 3 * sum(plain) >= sum(map(len, words)) else None
    return None if any(plain) or re.search(r"ΰ|ς\w", text) else text


def _share(text: str, commonest: str) -> float:
    letters = [each for each in text if each.isalpha() and not each.isascii()]
    return sum(each in commonest for each in letters) / (len(letters) or 1)
