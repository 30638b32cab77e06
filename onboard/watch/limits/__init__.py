"""Watched limits: each is data, and this holds the signals against them."""
