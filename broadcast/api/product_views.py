"""`POST /api/products`."""

import logging
import re
from http import HTTPStatus

from django.http import HttpResponse, JsonResponse

from broadcast.api.auth import Refusal, TokenRequest, reached, token_view
from broadcast.models import Feed, Token
from broadcast.pipeline.intake import Receipt, receive
from formatter.text_files import MAX_BYTES

logger = logging.getLogger(__name__)


@token_view(Token.Scope.POST)
def products(request: TokenRequest) -> HttpResponse:
    source = f"token {request.token}"
    try:
        named = request.GET.get("office", "").upper()
        if named and not re.fullmatch("[A-Z]{3}", named):
            raise Refusal(HTTPStatus.BAD_REQUEST, "office: give three letters, such as SGF")
        office = reached(request, named) if named else None
        if not (within := set(request.token.reach().values_list("id", flat=True))):
            raise Refusal(HTTPStatus.FORBIDDEN, "this token is for no office")
        data = _body(request)
    except Refusal as refusal:
        logger.warning("refused from %s: %s", source, refusal)
        raise
    receipts = receive(data, source, office, within=within)
    _note_heard([receipt for receipt in receipts if not receipt.error])
    answer = {"products": [{"error": each.error} if each.error else each.fields() for each in receipts]}
    if error := next((each.error for each in receipts if each.error), None):
        return JsonResponse({"error": error, **answer}, status=HTTPStatus.UNPROCESSABLE_ENTITY)
    return JsonResponse(answer, status=HTTPStatus.ACCEPTED)


def _body(request: TokenRequest) -> bytes:
    """Read the request's body, after checking its declared size."""
    if (request.content_type or "").startswith("multipart/") or request.content_type == "application/json":
        raise Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send the product itself as the body, as text/plain")
    if not re.fullmatch(r"[0-9]{1,18}", length := request.headers.get("Content-Length", "")):
        raise Refusal(HTTPStatus.LENGTH_REQUIRED, "give a Content-Length")
    if int(length) > MAX_BYTES:
        text = f"too large: {int(length):,} bytes, over the limit of 1 MB ({MAX_BYTES:,} bytes)"
        raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, text)
    try:
        data = request.read()
    except OSError:
        data = b""
    if len(data) < int(length):  # half a warning must not air
        raise Refusal(HTTPStatus.BAD_REQUEST, "the body is shorter than its Content-Length")
    return data


def _note_heard(receipts: list[Receipt]) -> None:
    office_ids = {row.office_id for each in receipts for row in each.stored}
    for office_id in office_ids.union(*(each.duplicate_in for each in receipts)):
        Feed.objects.get_or_create(office_id=office_id, kind=Feed.Kind.POSTED)[0].note_heard()
