"""Small files of each document format, written out from the formats' specifications."""

import io
import zipfile
import zlib

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
OFFICE = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in [(name, name) for name in ("office", "text", "style", "table")]
    + [("draw", "drawing"), ("svg", "svg-compatible")]
)


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def tei(body, prolog="", header="<titleStmt><title>Header</title></titleStmt>"):
    return (
        f'{prolog}<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader>{header}</teiHeader>'
        f"<text><front><p>Preface</p></front><body>{body}</body><back><p>Index</p></back></text></TEI>"
    )


def epub(*chapters, metadata="", nav="", guide="", **parts):
    """A book whose chapters are ``0.xhtml``, ``1.xhtml`` and so on."""
    page = '<html xmlns:epub="http://www.idpf.org/2007/ops"><body>{}</body></html>'.format
    items = "".join(f'<item id="c{n}" href="{n}.xhtml"/>' for n in range(len(chapters)))
    items += '<item id="n" href="nav.xhtml" properties="nav"/>' if nav else ""
    items += '<item id="t" href="ncx" media-type="application/x-dtbncx+xml"/>' if "ncx" in parts else ""
    spine = "".join(f'<itemref idref="c{n}"/>' for n in range(len(chapters)))
    return {
        "META-INF/container.xml": '<container><rootfile full-path="b/p.opf"/></container>',
        "b/p.opf": f'<package xmlns:dc="urn:dc" xmlns:opf="http://www.idpf.org/2007/opf"><metadata>{metadata}'
        f"</metadata><manifest>{items}</manifest><spine>{spine}</spine><guide>{guide}</guide></package>",
        "b/nav.xhtml": page(f'<nav epub:type="toc"><ol>{nav}</ol></nav>'),
        **{f"b/{n}.xhtml": '<?xml version="1.0"?>' + page(chapter) for n, chapter in enumerate(chapters)},
        **{f"b/{name}": content for name, content in parts.items()},
    }


def docx(body, styles=""):
    return {
        "word/document.xml": f"<w:document {WORD}><w:body>{body}</w:body></w:document>",
        "word/styles.xml": f"<w:styles {WORD}>{styles}</w:styles>",
    }


def odt(body, styles=""):
    return {
        "mimetype": "application/vnd.oasis.opendocument.text",
        "content.xml": f"<office:document-content {OFFICE}><office:automatic-styles>{styles}"
        f"</office:automatic-styles><office:body><office:text>{body}</office:text></office:body>"
        "</office:document-content>",
    }


def conllu(*sentences):
    """Each word is given as "ID FORM LEMMA", with its MISC field after them if it has one."""
    lines = []
    for sentence in sentences:
        for word in sentence:
            number, form, lemma, *misc = word.split() if word[0] != "#" else "###"
            lines.append(
                word if word[0] == "#" else "\t".join([number, form, lemma, *"______", *(misc or "_")])
            )
        lines.append("")
    return "\n".join(lines) + "\n"


def page(*lines, head=None, foot=None):
    """The content of a PDF page. The foot and head are drawn last, so that only their places tell them."""
    placed = [(700 - 14 * row, line) for row, line in enumerate(lines)] + [(40, foot), (750, head)]
    return "".join(f"BT /F 11 Tf 72 {y} Td ({text}) Tj ET\n" for y, text in placed if text).encode("cp1252")


SCANNED_PAGE = b"q 600 0 0 780 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI Q\n"


def pdf(*pages, layers=1):
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode(),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for content in pages:
        for _ in range(layers):
            content = zlib.compress(content)
        objects.append(
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>"
            b"/Contents %d 0 R>>" % (len(objects) + 2)
        )
        filters = b"/FlateDecode" * layers
        objects.append(b"<</Length %d/Filter[%s]>>stream\n%s\nendstream" % (len(content), filters, content))
    data, table = bytearray(b"%PDF-1.4\n"), bytearray(b"0000000000 65535 f \n")
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(objects) + 1
    end = b"xref\n0 %d\n%strailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF" % (
        size,
        table,
        size,
        len(data),
    )
    return bytes(data + end)
