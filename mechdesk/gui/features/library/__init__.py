"""The Library menu: the user's own catalogues, the built-in ones, and curves as targets."""

from ....model import Design
from ...host import Host, Session
from .chooser import CatalogueChooser
from .curves import use_curve, use_curve_of_file


def _has_curve(design: Design) -> bool:
    return bool(design.linkage and design.linkage.tracer.joint)


def install(session: Session, host: Host) -> None:
    document, add = session.document, host.commands.add
    chooser = CatalogueChooser(session, host)

    def manage(page: int) -> None:
        from .dialog import LibraryDialog

        LibraryDialog(session, host, chooser.reload, page).open()

    def keep_chosen() -> None:
        from .adding import AddDialog

        if chosen := document.design.chosen:
            label = f"{host.files.title}, {chosen.mechanism.title}"
            AddDialog(
                session,
                host,
                host.window(),
                [(label, chosen.mechanism)],
                lambda _: chooser.reload(),
            ).open()

    def use_chosen() -> None:
        if chosen := document.design.chosen:
            use_curve(session, host, chosen.linkage)

    tip = "Add, rename, search and remove catalogues of your own mechanisms"
    add("Library", "My catalogues…", lambda: manage(0), tip, icon="library", order=10)
    tip = "See how large the built-in catalogues are, and build larger ones"
    add("Library", "Built-in catalogues…", lambda: manage(1), tip, order=10)
    tip = "Keep the chosen mechanism, with variations if you like, for later searches"
    keep = add(
        "Library", "Add to a catalogue…", keep_chosen, tip, icon="add", when=_has_curve, order=20
    )
    tip = "Make the chosen mechanism's curve the target, to look for others that trace it"
    use = add("Library", "Use this curve as the target", use_chosen, tip, when=_has_curve, order=30)
    tip = "Make the curve of a saved mechanism the target"
    add(
        "Library",
        "Use a file's curve as the target…",
        lambda: use_curve_of_file(session, host),
        tip,
        order=30,
    )
    host.results.add_action(keep)
    host.results.add_action(use)
