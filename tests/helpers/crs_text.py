"""A CRS file, written out without the code under test."""

FILE = "\x1baT_ENGSTLTORSGF25050620002505062000        {mrd}{storage}D IAMOC077c{expires}{text}\x1bb\n"


def file(mrd="001", storage="C", expires="2505062100", text="Take cover."):
    return FILE.format(mrd=mrd, storage=storage, expires=expires, text=text)
