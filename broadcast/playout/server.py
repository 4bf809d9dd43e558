"""Playout's HTTP server, which gives streams and speech to the web server alone.

The web server checks logins.
"""

import asyncio
import secrets
import socket
from contextlib import aclosing, suppress

from aiohttp import web
from aiohttp.typedefs import Handler

from broadcast.air.audio import Audio
from broadcast.air.speech.engines import VoiceError
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue
from broadcast.air.speech.voices import Voice
from broadcast.playout.channel_set import ChannelSet
from formatter.crs import Language

_PATIENCE_SECONDS = 8


async def _speak(synthesis: SynthesisQueue, sentence: str, voice: Voice) -> Audio:
    """Synthesize a sentence, with the stand-in voice while warnings keep the usual one busy."""
    made = asyncio.wrap_future(synthesis.say([sentence], voice, SpeechPriority.PREVIEW)[0])
    # The air may be waiting for the same sentence, so it must never be cancelled.
    with suppress(TimeoutError):
        return await asyncio.wait_for(asyncio.shield(made), _PATIENCE_SECONDS)
    return await asyncio.wrap_future(synthesis.stand_in(sentence, voice))


async def start_server(
    listening: socket.socket, token: str, channel_set: ChannelSet, synthesis: SynthesisQueue
) -> web.AppRunner:
    @web.middleware
    async def authorize(request: web.Request, handler: Handler) -> web.StreamResponse:
        given = request.headers.get("Authorization", "")
        if not (given.isascii() and secrets.compare_digest(given, f"Bearer {token}")):
            raise web.HTTPForbidden(text="Listen through the console.")
        return await handler(request)

    async def stream(request: web.Request) -> web.StreamResponse:
        output = channel_set.output(request.match_info["office"], int(request.match_info["transmitter"]))
        if output is None:
            raise web.HTTPNotFound(text="the transmitter is not playing yet")
        response = web.StreamResponse()
        with suppress(ConnectionError):
            await response.prepare(request)
            async with aclosing(output.stream.listen()) as listener:
                async for frames in listener:
                    await response.write(frames)
        return response

    async def speech(request: web.Request) -> web.Response:
        voice = Voice(Language(request.query["language"]), request.query["voice"], int(request.query["rate"]))
        try:
            audio = await _speak(synthesis, request.query["sentence"], voice)
        except VoiceError as error:
            raise web.HTTPServiceUnavailable(text=f"there is no voice: {error}") from None
        return web.Response(body=audio.tobytes())

    application = web.Application(middlewares=[authorize])
    application.router.add_get(r"/streams/{office}/{transmitter:\d+}", stream)
    application.router.add_get("/speech", speech)
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=0.2)
    await runner.setup()
    await web.SockSite(runner, listening).start()
    return runner
