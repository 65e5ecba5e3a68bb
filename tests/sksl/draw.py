"""Draws runtime effects with Skia. Reads a JSON list of them, and writes a list of what each drew."""

import hashlib
import json
import re
import sys
from typing import TypedDict

import skia

SIZE = 32


class Effect(TypedDict):
    kind: str
    source: str
    uniforms: list[int]


class Drawing(TypedDict):
    uniforms: list[str]
    digest: str
    first_pixel: list[int]


def gradient() -> skia.Shader:
    colors = [0xFFE02010, 0x8010C040, 0xC02040F0]
    return skia.GradientShader.MakeLinear([(0, 0), (SIZE, SIZE / 2)], colors)


def child(kind: skia.RuntimeEffect.ChildType) -> skia.RuntimeEffectChildPtr:
    if kind == skia.RuntimeEffect.kShader:
        return skia.RuntimeEffectChildPtr(gradient())
    if kind == skia.RuntimeEffect.kColorFilter:
        return skia.RuntimeEffectChildPtr(skia.ColorFilters.LinearToSRGBGamma())
    # Skia takes a missing blender for source-over.
    return skia.RuntimeEffectChildPtr()


def blender_as_shader(source: str) -> str:
    """skia-python compiles a blender but cannot draw with one, so a shader calls its `main`."""
    skia.RuntimeEffect.MakeForBlender(source)
    caller = "half4 main(float2 p) { return blended(p.xyx1 / 40, half4(0.2, 0.4, p.y / 64, 0.5)); }"
    return re.sub(r"\bmain\b", "blended", source) + "\n" + caller


def draw(effect: Effect) -> Drawing:
    # Today's Skia no longer has `@if` and `@switch`, which draw as the plain forms do.
    source = re.sub(r"@(if|switch)\b", r"\1", effect["source"])
    is_filter = effect["kind"] == "runtime_color_filter"
    if effect["kind"] == "runtime_blender":
        source = blender_as_shader(source)
    make = skia.RuntimeEffect.MakeForColorFilter if is_filter else skia.RuntimeEffect.MakeForShader
    compiled = make(source)

    data = skia.Data.MakeWithCopy(bytes(effect["uniforms"]))
    children = skia.VectorRuntimeEffectChildPtr([child(it.type) for it in compiled.children()])
    made = (compiled.makeColorFilter if is_filter else compiled.makeShader)(data, children)
    if made is None:
        raise RuntimeError("the uniform data has the wrong size")
    paint = skia.Paint(Shader=gradient(), ColorFilter=made) if is_filter else skia.Paint(Shader=made)

    surface = skia.Surface(SIZE, SIZE)
    surface.getCanvas().drawPaint(paint)
    pixels = surface.toarray(colorType=skia.kRGBA_8888_ColorType).tobytes()
    return {
        "uniforms": [uniform.name for uniform in compiled.uniforms()],
        "digest": hashlib.sha256(pixels).hexdigest(),
        "first_pixel": list(pixels[:4]),
    }


def outcome(effect: Effect) -> dict[str, Drawing | str]:
    try:
        return {"Ok": draw(effect)}
    except RuntimeError as error:
        return {"Err": str(error)}
    except UnicodeDecodeError as error:
        # Skia's message may quote half a character.
        return {"Err": error.object.decode(errors="replace")}


if __name__ == "__main__":
    json.dump([outcome(effect) for effect in json.load(sys.stdin)], sys.stdout)
