// SPDX-License-Identifier: MIT
/* A freeglut program with a still picture. It knows nothing of vgx. */
#include <stdio.h>

#include <GL/freeglut.h>

static void display(void)
{
	glClearColor(0.1f, 0.2f, 0.3f, 1);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	glLoadIdentity();
	glRasterPos2f(-1.1f, -0.8f);
	glutBitmapString(GLUT_BITMAP_HELVETICA_18, (const unsigned char *)"freeglut");

	glRotatef(25, 1, 1, 0);
	glEnable(GL_LIGHTING);
	glutSolidTeapot(0.6);
	glDisable(GL_LIGHTING);
	glutSwapBuffers();
}

int main(int argc, char **argv)
{
	glutInit(&argc, argv);
	glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
	glutInitWindowSize(400, 300);
	glutCreateWindow("teapot");
	printf("GL_RENDERER = %s\n", glGetString(GL_RENDERER));
	fflush(stdout);

	glEnable(GL_DEPTH_TEST);
	glEnable(GL_LIGHT0);
	glMatrixMode(GL_PROJECTION);
	glOrtho(-1.2, 1.2, -0.9, 0.9, -2, 2);
	glMatrixMode(GL_MODELVIEW);
	glutDisplayFunc(display);
	glutMainLoop();
	return 0;
}
