// SPDX-License-Identifier: MIT
/* The random choices that make a scene. */
#include "common/random.h"
#include "scene.h"

static struct test_random dice;

void dice_seed(uint64_t seed)
{
	dice.state = seed;
}

int roll(int low, int high)
{
	return low + (int)test_random_below(&dice, high - low + 1);
}

float uniform(float low, float high)
{
	return test_random_float(&dice, low, high);
}

bool chance(int percent)
{
	return roll(0, 99) < percent;
}

const GLfloat *uniform4(float low, float high)
{
	static GLfloat values[4];

	for (int i = 0; i < 4; i++)
		values[i] = uniform(low, high);
	return values;
}

GLenum pick(const GLenum *choices, size_t count)
{
	return choices[test_random_below(&dice, count)];
}

void maybe_enable(GLenum capability, int percent)
{
	if (chance(percent))
		glEnable(capability);
	else
		glDisable(capability);
}
