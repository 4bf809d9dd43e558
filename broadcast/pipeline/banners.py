"""The banners of the pipeline, each with what to do about it."""

from broadcast.models import BannerType, Level, Message, Priority, Product
from formatter.planning import Cause, MessageState

REFUSED = BannerType("refused", "An input could not be read", "Open it, correct it and submit it again.")
FAILED = BannerType(
    "failed",
    "A product could not be formatted",
    "If it matters, send it now from Compose. Then run it again, or tell the administrator.",
)
HELD = BannerType("held", "An urgent message waits for approval", "Open Pending, and approve or reject it.")
OVERDUE = BannerType("overdue", "Pending messages are overdue", "Open Pending, and approve or reject them.")

_OF_PLANNING = {
    Cause.EXPIRED: (
        "A product came too late to air",
        "If the hazard goes on, reissue it or send it from Compose. Check the feed and the server's clock.",
    ),
    Cause.TEST: (
        "A test product came in",
        "It waits in Pending, without tones. Reject it unless it should air.",
    ),
    Cause.UNSEEN_ISSUANCE: (
        "A follow-up came without its issuance",
        "Its tones go out if the issuance still comes. If they cannot wait, send them from Compose. "
        "Check the feed.",
    ),
    Cause.UNKNOWN_HAZARD: (
        "A hazard has no product config",
        "Its message waits in Pending. Approve it, and ask the focal point to add a config.",
    ),
    Cause.UNCONFIGURED_ALERT: (
        "An alert did not air",
        "Read it, and send it from Compose. Ask the focal point to add its product config, or turn it on.",
    ),
    Cause.UNCOVERED: (
        "A warning reaches no transmitter",
        "Check that a neighbouring office airs it, and ask the focal point to review the areas.",
    ),
    Cause.GARBLED: (
        "A product's codes are damaged",
        "Check that its messages went to the right areas. If not, correct it and submit it again.",
    ),
    Cause.SEGMENT_FAILED: (
        "Part of a product could not be formatted",
        "Read its trace. Send what is missing from Compose, and tell the administrator.",
    ),
    Cause.NO_MRD: (
        "A message went out without an MRD",
        "Its follow-up may not replace it. Remove old messages from the broadcast cycle to free numbers.",
    ),
    Cause.UNKNOWN_TYPE: (
        "BMH will not air or tone a message",
        "If it matters, send it from BMH itself. Ask the focal point to add the type in BMH, "
        "or to change the product's PIL ending.",
    ),
    Cause.REFUSED_WORD: (
        "A message was reworded for BMH",
        "Check that it still makes sense. The focal point can give the word a replacement.",
    ),
    Cause.LOST_EDIT: (
        "A correction has come for an alert that a forecaster had changed",
        "Read the correction, and edit or remove it again if the change still holds.",
    ),
    Cause.TOO_LONG: (
        "A message was too long for BMH",
        "If its end matters, send a shorter message from Compose.",
    ),
}


def banner_type_of(cause: Cause) -> BannerType:
    title, advice = _OF_PLANNING[cause]
    level = Level.ALERT if cause in (Cause.TEST, Cause.REFUSED_WORD) else Level.ALARM
    return BannerType(cause, title, advice, level)


def call_for_approval(product: Product, messages: list[Message]) -> None:
    """Raise the banner for a product's pending messages, if they cannot wait."""
    held = [each for each in messages if each.standing == MessageState.PENDING]
    # A correction of an evacuation order has no tones, and is as pressing as the order.
    is_urgent = (
        held and product.priority == Priority.URGENT and not product.banners.filter(code=Cause.TEST).exists()
    )
    if pressing := [
        it for it in held if it.crs.toned or it.crs.interrupt or (is_urgent and not it.bulletin.events)
    ]:
        labels = ", ".join(dict.fromkeys(each.transmitter for each in pressing))
        text = f"{pressing[0].title} for {labels}."
        due = min((each.release_at for each in pressing if each.release_at), default=None)
        text += f" Unless it is held, it goes out by itself at {due:%H:%M:%S}Z." if due else ""
        HELD.report(product.office_id, text, key=str(product.pk), product=product)
        product.banners.filter(code=HELD.code, cleared=None).update(text=text)  # a hold changes it
