"""What laboratories call things, in English, Indonesian, German, French, Spanish and Japanese.

Write a word in lower case without accents. It matches a whole word of a name; with * it also matches
inside a longer one, as "*kraft" does in Prüfkraft. Japanese words match anywhere. "_" stands for a space.
"""

import re
import unicodedata
from functools import cached_property, lru_cache


class Words:
    """A list of words to look for in names."""

    def __init__(self, words: str) -> None:
        self._words = words

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(map(_pattern, self._words.split())))

    def find(self, name: str) -> str | None:
        """The first of these words in `name`."""
        match = self._pattern.search(fold(name))
        return match and match.group()

    def is_all_of(self, name: str) -> bool:
        return bool(self._pattern.fullmatch(fold(name)))


def _pattern(word: str) -> str:
    core = unicodedata.normalize("NFKC", word.strip("*")).replace("_", " ")
    if not core.isascii():
        return core
    return f"{'' if word[0] == '*' else '(?<![a-z])'}{core}{'' if word[-1] == '*' else '(?![a-z])'}"


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """A name as plain lower-case words: "MaxPrüfkraft_1" gives "max prufkraft 1"."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name[:200]))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFC", text))
    return " ".join(re.split(r"[\W_]+", text.casefold())).strip()


TIME = Words(
    "time timestamp elapsed date datetime waktu jam tanggal pukul *zeit datum temps heure duree tiempo hora "
    "fecha 時間 ジカン 時刻 日時 日付"
)
LOAD = Words(
    "load* force* fmax pmax beban pembebanan gaya *kraft* last belastung *hochstlast bruchlast charge effort "
    "carga fuerza 荷重 カジュウ 試験力 シケンリョク"
)
DISPLACEMENT = Words(
    "displacement* disp displ deflection* defl def deformation elongation shortening stroke travel "
    "position crosshead dial lvdt* cmod slip exten* lendutan defleksi perpindahan perpendekan "
    "pemendekan perpanjangan penurunan deformasi simpangan *weg *verformung durchbiegung verschiebung "
    "traverse deplacement fleche course allongement desplazamiento flecha deflexion alargamiento "
    "carrera recorrido posicion 変位 ヘンイ ストローク たわみ 撓み 伸び 変形"
)
STRAIN = Words(
    "*strain* eps epsilon sg ε regangan *dehnung* *stauchung dms jauge deformacion galga ひずみ ヒズミ 歪"
)
STRESS = Words("stress* sigma σ fc f_c tegangan *spannung contrainte esfuerzo tension 応力 オウリョク")

SET_POINT = Words(
    "setpoint set_point set_value command cmd target demand *soll soll* consigne consigna rencana "
    "目標 指令 設定"
)
NOT_A_READING = Words(
    "error rate speed velocity limit capacity range modulus cycle count kecepatan laju *geschwindigkeit "
    "*modul vitesse velocidad 速度"
)

WIDTH = Words("width b0 lebar *breite largeur ancho anchura 幅")
THICKNESS = Words("thickness a0 tebal *dicke epaisseur espesor 厚")
DEPTH = Words("depth tiefe profondeur profundidad")
HEIGHT = Words("height tinggi *hohe hauteur altura 高さ")
LENGTH = Words("length panjang *lange longueur longitud largo 長さ")
DIAMETER = Words("diameter dia d0 *durchmesser durchm diam diametre diametro 直径")
AREA = Words("area cross_section section s0 luas *querschnitt* *flache seccion 断面積")
GAUGE_LENGTH = Words(
    "gauge_length gage_length l0 panjang_ukur *messlange longueur_initiale longitud_calibrada 標点"
)
SPAN = Words("span bentang stutzweite portee luz 支点間")
MASS = Words("mass weight berat massa masse gewicht poids peso masa 質量 重量")
OTHER_SIZE = Words("spacing eccentricity cover size radius jarak eksentrisitas")
SIZES = (GAUGE_LENGTH, SPAN, DIAMETER, WIDTH, THICKNESS, DEPTH, HEIGHT, LENGTH, AREA, MASS, OTHER_SIZE)

SPECIMEN = Words(
    "specimen sample name id label benda_uji sampel kode nama probe probenname probenbezeichnung "
    "eprouvette echantillon nom probeta muestra nombre 名前 試験片 供試体 試料"
)
PEAK = Words("max* peak ultimate fmax pmax maks* puncak hochst* 最大")
UNIT = Words("unit units satuan einheit* unite unites unidad unidades 単位")
SUMMARY = Words(
    "total sum mean average avg max maximum min minimum median sd std stdev deviation cov variation peak "
    "jumlah rata rerata maks maksimum deviasi summe gesamt mittelwert standardabweichung moyenne somme "
    "ecart promedio media suma desviacion 合計 平均 最大 最小 標準偏差"
)
