package org.labelrank.config;

/** What identifies a stored model. */
public record Header(Definition definition, long createdAt) {}
