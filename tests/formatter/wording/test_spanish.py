from formatter.config import Word
from formatter.crs import Language
from tests.helpers.hearing import WARNING, heard, message, office, product, segment, single, transmitter

SPANISH = Language.SPANISH
BILINGUAL_WORDS = (Word("Greene", "Grin", language=SPANISH), Word("Missouri", "Missoura"))


def test_a_spanish_transmitter_words_an_english_warning_from_its_vtec():
    crs = message(single("TORSGF", WARNING, "NEW TO.W"), config=office(transmitter(language=SPANISH)))
    assert crs.written().startswith("\x1baT_SPA")
    assert crs.text.startswith(
        "El Servicio Nacional de Meteorologia ha emitido un Aviso de tornado, en efecto hasta las 5:07 PM "
        "CDT de hoy para el condado de Greene en Misuri.\n\nBusque refugio ahora."
    )
    assert "Repetimos, se ha emitido un Aviso de tornado" in crs.text


def test_an_emergency_survives_translation():
    body = WARNING.replace("Take cover now.", "Go.").replace("a tornado was", "TORNADO EMERGENCY. It was")
    said = heard(single("TORSGF", body, "NEW TO.W"), config=office(transmitter(language=SPANISH)))
    assert "Esta es una emergencia por tornado." in said


def test_participles_agree_with_the_hazard():
    config = office(transmitter(language=SPANISH))
    assert "La Advertencia de viento ha sido cancelada" in heard(
        single("NPWSGF", "Over.", "CAN WI.Y"), config=config
    )
    assert "El Aviso de ventisca ha sido cancelado" in heard(
        single("WSWSGF", "Over.", "CAN BZ.W"), config=config
    )


def test_each_language_has_its_own_word_list():
    warning = single("TORSGF", WARNING, "NEW TO.W")
    assert "condado de Grin" in heard(
        warning, config=office(transmitter(language=SPANISH), words=BILINGUAL_WORDS)
    )
    assert "Greene County in Missoura" in heard(warning, config=office(transmitter(), words=BILINGUAL_WORDS))


def test_a_product_written_in_spanish_is_read_in_spanish():
    dated = "407 PM CDT martes 5 de mayo de 2026"
    text = "* Aviso de Tornado para...\n  Añasco...\n\n* Hasta las 500 PM CDT."
    crs = message(product("PNSSPN", overview=text, title="Comunicado", dated=dated))
    assert crs.language is SPANISH
    assert crs.text == "Comunicado.\n\nAviso de Tornado para, Aniasco, hasta las 5:00 PM CDT."


def test_an_office_can_say_that_a_product_is_in_spanish():
    outlook = product("HWOSGF", segment("Vientos de 20 mph."), title="Perspectiva")
    crs = message(outlook, config=office(products={"HWO": {"language": SPANISH}}))
    assert (crs.language, crs.text) == (SPANISH, "Perspectiva.\n\nVientos de 20 millas por hora.")


def test_english_text_without_vtec_keeps_its_english_voice():
    crs = message(single("HWOSGF", "No hazards."), config=office(transmitter(language=SPANISH)))
    assert crs.language is Language.ENGLISH
