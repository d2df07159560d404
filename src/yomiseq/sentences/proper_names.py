"""People and addresses inside a sentence, read as they would be in a cell of their own."""

import re
from collections.abc import Iterator, Sequence

from yomiseq.fields.addresses import Addresses
from yomiseq.fields.stretches import Vocabulary, is_listed
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KANJI, has_kanji
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.kinds import Kind
from yomiseq.models.protocol import Candidate
from yomiseq.resources import ADDRESSES
from yomiseq.sentences.analysis import Analysis, Ruling

_ALTERNATIVES = 3
_HONORIFIC = re.compile(r"\s?(?:さん|様|さま|くん|ちゃん|先生|先輩|選手|社長|部長|課長)")
_NAME = re.compile(f"[{KANJI}ヶケノ]+")
_PLACE = f"[{KANJI}ヶケノ]"
_MAY_HOLD_ADDRESS = re.compile(f"[市区郡]{_PLACE}")
_MUNICIPALITY = re.compile(f"{_PLACE}{{1,9}}?[市区郡](?={_PLACE})")
_SPACED_NAME = re.compile(f"(?<![{KANJI}])[{KANJI}]{{1,3}}[ 　][{KANJI}]{{1,3}}(?![{KANJI}])")
_PROVINCES = Vocabulary("""
山城:やま.しろ 大和:やまと 河内:かわ.ち 和泉:いずみ 摂津:せっ.つ 伊賀:い.が 伊勢:い.せ 志摩:し.ま 尾張:お.わり
三河:み.かわ 遠江:とおとうみ 駿河:する.が 伊豆:い.ず 甲斐:か.い 相模:さが.み 武蔵:む.さし 安房:あ.わ 上総:かずさ
下総:しも.うさ 常陸:ひたち 近江:おうみ 美濃:み.の 飛騨:ひ.だ 信濃:しな.の 上野:こうずけ 下野:しも.つけ 陸奥:む.つ
出羽:で.わ 若狭:わか.さ 越前:えち.ぜん 加賀:か.が 能登:の.と 越中:えっ.ちゅう 越後:えち.ご 佐渡:さ.ど 丹波:たん.ば
丹後:たん.ご 但馬:たじ.ま 因幡:いな.ば 伯耆:ほう.き 出雲:いず.も 石見:いわ.み 隠岐:お.き 播磨:はり.ま 美作:みま.さか
備前:び.ぜん 備中:びっ.ちゅう 備後:びん.ご 安芸:あ.き 周防:す.おう 長門:なが.と 紀伊:き.い 淡路:あわ.じ 阿波:あ.わ
讃岐:さぬ.き 伊予:い.よ 土佐:と.さ 筑前:ちく.ぜん 筑後:ちく.ご 豊前:ぶ.ぜん 豊後:ぶん.ご 肥前:ひ.ぜん 肥後:ひ.ご
日向:ひゅう.が 大隅:おお.すみ 薩摩:さつ.ま 壱岐:い.き 対馬:つ.しま
""")
_PROVINCE = re.compile(f"({_PROVINCES.pattern})[国國](?![分府司衙造守人内際立道民語家宝定有交境産鉄税旗王])")
_LONGEST_ADDRESS = 48
_LISTED_ROLES = ("prefecture", "county", "city", "town")


class ProperNames:
    def __init__(self, resolver: Resolver, lexicon: Lexicon | None) -> None:
        self._resolver, self._lexicon = resolver, lexicon
        self._addresses = Addresses(lexicon, ADDRESSES)

    def people(self, analyses: Sequence[Analysis]) -> Iterator[tuple[Analysis, Ruling]]:
        """Full names that the lexicon lists, and names before an honorific, resolved in one batch for each kind."""
        spans: dict[Kind, list[tuple[Analysis, int, str]]] = {}
        for found in analyses:
            for start, end in self._people_in(found):
                kind: Kind = "surname" if (start, end) in found.names else "person"
                spans.setdefault(kind, []).append((found, start, normalise(found.text[start:end]).text))
        for kind, own in spans.items():
            answers = self._resolver.resolve([name for _, _, name in own], kind, _ALTERNATIVES)
            for (found, start, _), candidates in zip(own, answers, strict=True):
                yield found, _ruling(start, candidates, "person")

    def addresses(self, found: Analysis) -> Iterator[Ruling]:
        """The parts of each address that Japan Post's list or Kyoto's streets explain."""
        text, done = found.text, 0
        for match in _MUNICIPALITY.finditer(text) if _MAY_HOLD_ADDRESS.search(text) else ():
            for start in range(max(match.start(), done), match.end() - 1):
                if start in found.edges and (rulings := self._address_at(found, start)):
                    done = rulings[-1].start + len(rulings[-1].kana)
                    yield from rulings
                    break

    def _people_in(self, found: Analysis) -> Iterator[tuple[int, int]]:
        text, spans = found.text, found.names[:1]
        for start, end in found.names[1:]:
            is_joined = not text[spans[-1][1] : start].strip() and start - spans[-1][1] < 2
            spans.append((spans.pop()[0] if is_joined else start, end))
        for match in _SPACED_NAME.finditer(text) if " " in text or "　" in text else ():
            if match.span() not in spans and is_listed(self._lexicon, "".join(match[0].split()), "person"):
                spans.append(match.span())
        for start, end in spans:
            name = "".join(text[start:end].split())
            is_full = (start, end) not in found.names
            is_known = is_full and is_listed(self._lexicon, name, "person")
            if _NAME.fullmatch(name) and (is_known or _HONORIFIC.match(text, end)):
                yield start, end

    def _address_at(self, found: Analysis, start: int) -> list[Ruling]:
        """Nothing unless it goes on past its municipality. The engines know those."""
        stretches = self._addresses.cut(found.text[start : start + _LONGEST_ADDRESS], is_known=True) or []
        rulings, roles = [], []
        for stretch in filter(lambda stretch: stretch.text, stretches):
            is_street = "city" in roles and "town" not in roles and stretch.role in ("other", None)
            if not (stretch.role in _LISTED_ROLES or is_street) or not (stretch.known or is_street):
                break
            if stretch.known and has_kanji(stretch.text) and not re.search(r"\d", stretch.text):
                rulings.append(_ruling(start, stretch.known, "address"))
            roles.append(stretch.role)
            start += len(stretch.text)
        while rulings and rulings[-1].start + len(rulings[-1].kana) not in found.edges:
            rulings.pop()
        return rulings if len(rulings) > 1 and "city" in roles else []


def provinces(text: str) -> Iterator[Ruling]:
    """An old province has an unwritten の: 安芸国 is あきのくに."""
    for match in _PROVINCE.finditer(text) if "国" in text or "國" in text else ():
        yield Ruling(match.start(), [*_PROVINCES.readings[match[1]][0], "のくに"], 0.99, ["province"])


def _ruling(start: int, answers: Sequence[Candidate], clue: str) -> Ruling:
    odds = {"".join(answer.kana): answer.confidence for answer in answers}
    return Ruling(start, answers[0].kana, answers[0].confidence, [clue], odds)
