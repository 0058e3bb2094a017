// SPDX-License-Identifier: MIT
/* glXUseXFont (GLX 1.4, section 3.3.11). The server draws the glyphs, and we read them back. */
#include <stdlib.h>

#include "glx/glx.h"

#include <GL/vgx_ext.h>

#define GL(name) ((__typeof__(name) *)vgl_get_proc_address(#name))

/* They are drawn one below another, so that a round trip fetches many. */
#define GLYPHS_PER_SHEET	64
#define MAX_SHEET_HEIGHT	32767

struct glyph {
	XChar2b code;
	XCharStruct metrics;	/* all zero if the font lacks it */
	int top;		/* on the sheet */
};

static struct glyph find_glyph(const XFontStruct *font, unsigned int code)
{
	unsigned int columns = font->max_char_or_byte2 - font->min_char_or_byte2 + 1;
	unsigned int row = code >> 8, column = code & 0xff;
	struct glyph glyph = { .code = { row, column } };

	/* A font of one row may have more than 256 columns. */
	if (!font->max_byte1) {
		row = 0;
		column = code;
	}
	row -= font->min_byte1;
	column -= font->min_char_or_byte2;

	if (row <= font->max_byte1 - font->min_byte1 && column < columns)
		glyph.metrics = font->per_char ? font->per_char[row * columns + column] :
						 font->max_bounds;
	return glyph;
}

static int glyph_width(const struct glyph *glyph)
{
	int width = glyph->metrics.rbearing - glyph->metrics.lbearing;

	return width > 0 ? width : 0;
}

static int glyph_height(const struct glyph *glyph)
{
	int height = glyph->metrics.ascent + glyph->metrics.descent;

	return height > 0 ? height : 0;
}

static XImage *draw_sheet(Display *dpy, Font id, struct glyph *glyphs, int count)
{
	XGCValues values = { .font = id };
	int width = 1, height = 1;
	Pixmap canvas;
	XImage *sheet;
	GC gc;

	for (int i = 0; i < count; i++) {
		glyphs[i].top = height - 1;
		height += glyph_height(&glyphs[i]);
		if (glyph_width(&glyphs[i]) > width)
			width = glyph_width(&glyphs[i]);
	}

	canvas = XCreatePixmap(dpy, DefaultRootWindow(dpy), width, height, 1);
	gc = XCreateGC(dpy, canvas, GCFont | GCForeground, &values);
	XFillRectangle(dpy, canvas, gc, 0, 0, width, height);
	XSetForeground(dpy, gc, 1);
	for (const struct glyph *glyph = glyphs; glyph < glyphs + count; glyph++) {
		if (glyph_width(glyph) && glyph_height(glyph))
			XDrawString16(dpy, canvas, gc, -glyph->metrics.lbearing,
				      glyph->top + glyph->metrics.ascent, &glyph->code, 1);
	}

	sheet = XGetImage(dpy, canvas, 0, 0, width, height, 1, XYPixmap);
	XFreeGC(dpy, gc);
	XFreePixmap(dpy, canvas);
	return sheet;
}

static bool compile_glyph(XImage *sheet, const struct glyph *glyph, GLuint list)
{
	int width = glyph_width(glyph), height = glyph_height(glyph), stride = (width + 7) / 8;
	GLubyte *bits = calloc((size_t)stride * height + 1, 1);

	if (!bits)
		return false;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			if (XGetPixel(sheet, x, glyph->top + height - 1 - y))
				bits[y * stride + x / 8] |= 0x80 >> x % 8;
		}
	}

	GL(glNewList)(list, GL_COMPILE);
	if (width || height || glyph->metrics.width)
		GL(glBitmap)(width, height, -glyph->metrics.lbearing, glyph->metrics.descent,
			     glyph->metrics.width, 0, bits);
	GL(glEndList)();
	free(bits);
	return true;
}

static bool compile_font(Display *dpy, const XFontStruct *font, int first, int count, GLuint list)
{
	for (int done = 0; done < count;) {
		struct glyph glyphs[GLYPHS_PER_SHEET];
		int batch = 0, height = 0;
		bool ok = true;
		XImage *sheet;

		for (; batch < GLYPHS_PER_SHEET && batch < count - done; batch++) {
			glyphs[batch] = find_glyph(font, (unsigned int)first + done + batch);
			height += glyph_height(&glyphs[batch]);
			if (batch && height >= MAX_SHEET_HEIGHT)
				break;
		}

		sheet = draw_sheet(dpy, font->fid, glyphs, batch);
		if (!sheet)
			return false;
		for (int i = 0; ok && i < batch; i++)
			ok = compile_glyph(sheet, &glyphs[i], list + done++);
		XDestroyImage(sheet);
		if (!ok)
			return false;
	}
	return true;
}

/* The program's pixel store and address space must neither apply to the glyphs nor change. */
static bool compile_in_own_state(Display *dpy, const XFontStruct *font, int first, int count,
				 GLuint list)
{
	static const struct {
		GLenum name;
		GLint value;
	} packing[] = {
		{ GL_UNPACK_ALIGNMENT, 1 },
		{ GL_UNPACK_LSB_FIRST, GL_FALSE },
		{ GL_UNPACK_ROW_LENGTH, 0 },
		{ GL_UNPACK_SKIP_PIXELS, 0 },
		{ GL_UNPACK_SKIP_ROWS, 0 },
	};
	PFNGLADDRESSSPACEPROC address_space = vgl_get_proc_address("glAddressSpace");
	GLint saved[ARRAY_SIZE(packing)], space, classes;
	bool ok;

	GL(glGetIntegerv)(GL_ADDRESS_SPACE, &space);
	GL(glGetIntegerv)(GL_ADDRESS_CLASSES, &classes);
	address_space(GL_MEMORY, 0);
	for (size_t i = 0; i < ARRAY_SIZE(packing); i++) {
		GL(glGetIntegerv)(packing[i].name, &saved[i]);
		GL(glPixelStorei)(packing[i].name, packing[i].value);
	}

	ok = compile_font(dpy, font, first, count, list);

	for (size_t i = 0; i < ARRAY_SIZE(packing); i++)
		GL(glPixelStorei)(packing[i].name, saved[i]);
	address_space(space, classes);
	return ok;
}

void vgx_glXUseXFont(Font id, int first, int count, int list)
{
	struct wsi_context *context = wsi_current();
	GLint open_list = 0;
	XFontStruct *font;
	Display *dpy;

	if (!context)
		return;
	dpy = (Display *)context->draw->base.display;

	GL(glGetIntegerv)(GL_LIST_INDEX, &open_list);
	if (open_list) {
		glx_error(dpy, X_GLXUseXFont, GLXBadContextState, None);
		return;
	}
	font = XQueryFont(dpy, id);
	if (!font) {
		glx_core_error(dpy, X_GLXUseXFont, BadFont, id);
		return;
	}

	if (!compile_in_own_state(dpy, font, first, count, list))
		glx_core_error(dpy, X_GLXUseXFont, BadAlloc, id);
	XFreeFontInfo(NULL, font, 1);
	wsi_flush();
}
