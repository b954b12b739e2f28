"""The languages of the station sheets and the wall rota, and a plant's own catalogues."""

import re
import runpy
from dataclasses import replace

import polib
import pytest
from ergobalance import InputError, check, rotate, save_station_sheets, solve
from ergobalance.report.files import save_catalogue, words_in
from ergobalance.report.language import LANGUAGES, files
from support.lifted_lines import busy_line
from support.mixed_lines import by_hand
from support.pages import Page
from support.paths import EXAMPLES, ROOT
from support.printed_lines import LINES, MARKUP
from support.rota_lines import crewed_line

LABEL = "An AI model made this translation, and nobody has reviewed it. If in doubt, ask your team leader."  # noqa: E501
GEARBOX = "check", EXAMPLES / "gearbox-line.csv", "--cycle=60"


@pytest.fixture
def html_of(tmp_path):
    def html_of(result, language):
        save_station_sheets(result, tmp_path / "sheets.html", language=language)
        return (tmp_path / "sheets.html").read_text("utf-8")

    return html_of


@pytest.fixture
def edited(tmp_path):
    """Saves the German catalogue, as a plant would after it has replaced some text."""

    def edited(old="", new="", encoding="utf-8"):
        text = files.path_of("de").read_text("utf-8")
        assert old in text
        (tmp_path / "plant.po").write_bytes(text.replace(old, new).encode(encoding, "replace"))
        return tmp_path / "plant.po"

    return edited


def body(html):
    return Page(html.partition("<body>")[2]).text


def test_the_catalogues_are_fresh():
    for path, text in runpy.run_path(ROOT / "scripts" / "catalogues.py")["fresh"]().items():
        assert path.read_text("utf-8") == text, "Run scripts/refresh-catalogues"
        assert not polib.pofile(text).obsolete_entries()


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_each_language_is_whole_and_labelled_as_a_model_s(html_of, language):
    words = words_in(language)
    assert not words.warnings
    assert re.search("made by a model.* not reviewed", files.parsed(files.path_of(language)).header)
    for result, pages in (busy_line(), 2), (rotate(crewed_line(2), 2, iterations=1), 1):
        html = html_of(result, language)
        assert f'<html lang="{language}">' in html
        assert body(html).count(words.say(LABEL)) == pages
        assert "AI model" not in html


def test_no_word_of_ours_escapes_the_catalogue(html_of, tmp_path):
    """With a catalogue that has no letters, only the users' text and the units are left."""
    catalogue = files.parsed(files.path_of("de"))
    for entry in catalogue:
        blank = " ".join(["·", *re.findall(r"\{\w+\}", entry.msgid_plural or entry.msgid)])
        entry.msgstr = blank
        entry.msgstr_plural = dict.fromkeys(entry.msgstr_plural, blank)
    catalogue.save(tmp_path / "blank.po")
    van = LINES["two-sided"]()
    placed = [
        replace(task, station=at.number, station_side=at.side)
        for at in van.stations
        for task in van.problem.tasks
        if task.id in at.tasks and (task.crew != 2 or at.side == "L")
    ]
    results = [
        busy_line(),
        solve(replace(van.problem, tasks=placed), stations=van.count + 1, iterations=2),
        check(by_hand(), cycle_time=5),
        LINES["parallel"](),
        LINES["comparison"](),
        rotate(crewed_line(3, spare=1, has_indices=True), "45min,1h15,6h", iterations=1),
    ]
    for result in results:
        problem = result.problem
        own = [(it.id, it.name, *it.equipment, *it.product_times) for it in problem.tasks]
        own += [(each.name for each in problem.people), [getattr(problem.source, "name", "")]]
        known = " ".join(text for texts in own for text in texts) + " s kg m/s2 dB(A) L1 L2 L3 L4"
        text = body(html_of(result, tmp_path / "blank.po"))
        letters = re.compile(r"\w*[A-Za-z]\w*")
        assert set(letters.findall(text)) <= set(letters.findall(f"{known} reach"))


def test_users_text_is_neither_translated_nor_markup(html_of):
    line = busy_line().problem
    names = ["Tool", "{station} 1.5", MARKUP]
    tasks = [replace(task, name=names[at % 3]) for at, task in enumerate(line.tasks)]
    html = html_of(check(replace(line, tasks=tasks, station_names=["off", "1.5"])), "de")
    for text in *names, "Station off", "Station 1.5", "12,5 kg, bis zu 18 kg":
        assert text in body(html)
    assert "script" not in Page(html).tags


def test_plurals_and_numbers_follow_the_language():
    polish, texts = words_in("pl"), ("New here: {count} task, marked NEW above.", "")
    starts = [polish.counted(*texts, count).split()[1] for count in (1, 2, 5, 12, 22)]
    assert starts == ["nowa", "nowe", "nowych", "nowych", "nowe"]
    assert polish.figure(1234.5, "s") == "1\u00a0234,5 s"
    assert words_in("ZH").figure(1234.5) == "1,234.5"


def test_a_plant_corrects_a_word_and_takes_the_label_off(run, tmp_path):
    assert run(*GEARBOX, "--language=de", "--save-catalogue=plant.po").returncode == 0
    path = tmp_path / "plant.po"
    text = path.read_text("utf-8").replace('msgstr "Last"', 'msgstr "Gewicht"')
    path.write_text(text.replace("Translation: yes", "Translation: no"), "utf-8")
    polib.pofile(path).save_as_mofile(tmp_path / "plant.mo")
    for name in "plant.po", "plant.mo":
        done = run(*GEARBOX, "--language", name, "--station-sheets=s.html")
        page = (tmp_path / "s.html").read_text("utf-8")
        assert (">Gewicht<" in page, "KI-Modell" in page, name in done.stderr) == (
            True,
            False,
            False,
        )
    done = run(*GEARBOX, "--language=de", "--save-catalogue=plant.po")
    assert (done.returncode, done.stdout) == (2, "")
    assert 'Gewicht"' in path.read_text("utf-8")


def test_the_template_starts_a_new_language(html_of, tmp_path):
    save_catalogue(path := tmp_path / "cs.po")
    text = path.read_text("utf-8").replace('"Tool"\nmsgstr ""', '"Tool"\nmsgstr "Nářadí"')
    path.write_text(text, "utf-8")
    assert [each.code for each in words_in(path).warnings][1] == "catalogue_without_language"
    path.write_text(text.replace("Language: ", "Language: cs_CZ"), "utf-8")
    with pytest.warns(UserWarning, match="stay in English"):
        html = html_of(busy_line(), path)
    assert ('lang="cs-CZ"' in html, "AI model" in html) == (True, False)
    assert "Load Nářadí Level" in body(html)


@pytest.mark.parametrize(
    "entry", ["", 'msgid "Tool"\nmsgstr " "', '#, fuzzy\nmsgid "Tool"\nmsgstr "Werkzeug"']
)
def test_a_missing_or_fuzzy_entry_stays_english_with_a_warning(edited, run, tmp_path, entry):
    path = edited('msgid "Tool"\nmsgstr "Werkzeug"', entry)
    assert (words_in(path).say("Tool"), words_in(path).say("Load")) == ("Tool", "Last")
    done = run(*GEARBOX, "--language=plant.po", "--station-sheets=s.html", "--save-catalogue=n.po")
    assert (done.returncode, done.stderr.count("stays in English: 'Tool'")) == (0, 1)
    assert len(polib.pofile(tmp_path / "n.po")) == len(files.parsed(files.TEMPLATE))


@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        ("\n", "\r\n", "utf-8-sig"),
        ("", "", "utf-16"),
        ("charset=UTF-8", "charset=CP1252", "cp1252"),
    ],
)
def test_a_catalogue_is_read_as_editors_save_it(edited, old, new, encoding):
    assert words_in(edited(old, new, encoding)).translations == words_in("de").translations


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('"bis zu {heaviest}"', '"bis zu {schwer}"', "This text has {heaviest}"),
        ('"bis zu {heaviest}"', '"bis zu {heaviest.__class__}"', "no placeholder"),
        ('"bis zu {heaviest}"', '"bis zu {heaviest:>999999999}"', "no placeholder"),
        ('"bis zu {heaviest}"', '"bis zu {heaviest"', "no placeholder"),
        ('"bis zu {heaviest}"', '"bis zu %s"', "lacks {heaviest}"),
        ('[1] "{weight} ({count}-mal)"', '[1] "{weight}"', "lacks {count}"),
        ('"Werkzeug"', '"Werkzeug', r"line \d+: write it"),
        ('"Werkzeug"', '"Das "Werkzeug""', r"line \d+: write it"),
        ('msgid "Tool"\n', "", r"line \d+: this is out of place"),
        ('msgid "Tool"', 'msgid "Load"', "more than once"),
        ("nplurals=2", "nplurals=3", r"give msgstr\[0\] to msgstr\[2\]"),
        ("(n != 1)", "n", "Plural-Forms"),
        ("(n != 1)", "1/(n-7)", "Plural-Forms"),
        ("(n != 1)", "print(n)", "Plural-Forms"),
        ("Language: de", "Language: de><b", "is no code"),
        ("Mark: ,", "Mark: 0", "X-Decimal-Mark"),
        ("Translation: yes", "Translation: nein", "Give 'no' or 'yes'"),
    ],
)
def test_a_broken_catalogue_is_refused_with_its_fault(edited, old, new, fault):
    with pytest.raises(InputError, match=f"plant.po.*{fault}"):
        words_in(edited(old, new))


def test_a_file_that_is_no_catalogue_is_refused(edited, tmp_path):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        words_in(edited(encoding="cp1252"))
    with pytest.raises(InputError, match="cannot be read"):
        words_in(tmp_path / "absent.po")
    whole = files.parsed(files.path_of("de")).to_binary()
    for content in b"", b"msgid", whole[:100], whole[:-40]:
        (tmp_path / "cut.mo").write_bytes(content)
        with pytest.raises(InputError, match="damaged"):
            words_in(tmp_path / "cut.mo")


def test_a_translation_stays_text(edited, html_of):
    markup = "</title><script>x</script>&lt;\x1b"
    path = edited('msgstr "Stationsblätter"', f'msgstr "{markup}"')
    path.write_text(path.read_text("utf-8").replace('"Werkzeug"', f'"{markup}"'), "utf-8")
    html = html_of(busy_line(), path)
    assert ("script" in Page(html).tags, "\x1b" in html) == (False, False)
    assert "<script>x</script>&lt;" in body(html)


@pytest.mark.parametrize("command", ["solve", "rotate"])
def test_an_unknown_language_is_refused_before_anything_is_read(run, tmp_path, command):
    done = run(command, "absent.csv", "--station-sheets=s.html", "--language=xx")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "no language 'xx'. Give --language one of en, es, de" in done.stderr


def test_a_language_without_sheets_gets_a_warning(run):
    assert "Add --station-sheets" in run(*GEARBOX, "--language=de").stderr
