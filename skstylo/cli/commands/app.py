"""``skstylo app``."""

from typing import Annotated

from skstylo.cli._options import Usage
from skstylo.cli._terminal import say


def app(
    port: Annotated[
        int, Usage("--port N", "The port to listen on; 0 for any free one.", min=0, max=65535)
    ] = 0,
    no_browser: Annotated[bool, Usage("--no-browser", "Only print the address.")] = False,
) -> None:
    """Do it all on a page in your browser. The texts stay on this computer.

    It runs until you press Ctrl-C, and then deletes its copies of your files.
    """
    import webbrowser
    from threading import Thread

    from skstylo.app import serve

    def ready(address: str) -> None:
        print(address, flush=True)
        say("skstylo is running at this address, on this computer only. Press Ctrl-C here to stop it.")
        if not no_browser:
            # Some browsers do not return until they are closed.
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(port, ready)
