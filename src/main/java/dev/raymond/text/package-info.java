/** Text in and out: files in whatever encoding they were saved, words, numbers, tables, JSON, and error messages. */
package dev.raymond.text;
